package io.seedplex.seeding.distributed;

import static java.util.concurrent.CompletableFuture.completedFuture;

import io.seedplex.bytes.ByteReader;
import io.seedplex.bytes.ByteWriter;
import io.seedplex.diffusion.arcs.AccountIndex;
import io.seedplex.diffusion.arcs.ArcStatistics;
import io.seedplex.execution.WorkerPool;
import io.seedplex.seeding.distributed.LayerSolveRequest.Response;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.DoubleConsumer;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The coordinator's connection to all of a job's layers, each of which has a {@link LayerWorker} on
 * the instance that owns it. It sends them requests, and translates people into their accounts.
 */
public final class LayerClient implements AutoCloseable {
  private final List<LayerSource> layers;
  private final AccountIndex index;
  private final WorkerPool workers;
  private List<ArcStatistics> statistics = List.of();

  public LayerClient(List<LayerSource> layers, AccountIndex index, WorkerPool workers) {
    this.layers = layers;
    this.index = index;
    this.workers = workers;
  }

  /**
   * Has every layer turn its stored edges into arcs. {@code thresholds} gives the fixed thresholds
   * of a layer's accounts.
   */
  public void open(IntFunction<double[]> thresholds, IntFunction<BitSet> converted) {
    List<ByteReader> responses =
        call(layer -> openRequest(layer, thresholds.apply(layer), converted.apply(layer)));
    statistics = responses.stream().map(Codecs::statistics).toList();
  }

  AccountIndex accountIndex() {
    return index;
  }

  public List<ArcStatistics> statistics() {
    return statistics;
  }

  /** Has every layer choose seeds on its own, all at the same time. */
  public List<Response> solve(LayerSolveRequest request, DoubleConsumer progress) {
    var pending = send(layer -> request.write(LayerRequestType.SOLVE.begin(), this, layer));
    List<Response> responses = new ArrayList<>();
    for (int layer = 0; layer < size(); layer++) {
      progress.accept((double) layer / size());
      ByteReader in = new ByteReader(workers.await(pending.get(layer)));
      responses.add(Response.read(in, index.personOf(layer)));
    }
    return responses;
  }

  /** Has the layers free their memory, and waits until they have. */
  @Override
  public void close() {
    call(layer -> LayerRequestType.CLOSE.begin());
  }

  WorkerPool workers() {
    return workers;
  }

  int size() {
    return layers.size();
  }

  /**
   * Sends each layer its request, and waits for all responses. A layer whose request is null is
   * skipped, and its response is empty.
   */
  List<ByteReader> call(IntFunction<@Nullable ByteWriter> requests) {
    return send(requests).stream().map(each -> new ByteReader(workers.await(each))).toList();
  }

  /** Returns each person's first account in a layer, or -1 for a person who is not in it. */
  IntStream accountsOf(int[] people, int layer) {
    return Arrays.stream(people).map(person -> firstAccount(person, layer));
  }

  /** Returns the first account in a layer of each of {@code people} who is in that layer. */
  BitSet accountsOf(BitSet people, int layer) {
    return firstAccountsWhere(layer, people::get);
  }

  /**
   * Returns the first account in a layer of each of {@code people} who is in that layer, in the
   * order of {@code people}.
   */
  int[] accountsIn(int[] people, int layer) {
    return accountsOf(people, layer).filter(account -> account >= 0).toArray();
  }

  /**
   * Adds a person to the outgoing batch of each of their layers except {@code from}, in which the
   * reverse-reachable set or simulation numbered {@code sample} has just reached them.
   */
  void forward(int person, int from, AccountBatch.Writer[] outgoing, int sample, long label) {
    for (int entry = index.firstEntry(person), last = -1; entry < index.endEntry(person); entry++) {
      if (index.layer(entry) != last && index.layer(entry) != from) {
        last = index.layer(entry);
        outgoing[last].add(sample, index.account(entry), label);
      }
    }
  }

  private List<CompletableFuture<byte[]>> send(IntFunction<@Nullable ByteWriter> requests) {
    List<CompletableFuture<byte[]>> pending = new ArrayList<>();
    for (int layer = 0; layer < size(); layer++) {
      workers.checkCancelled();
      ByteWriter out = requests.apply(layer);
      pending.add(
          out == null ? completedFuture(new byte[0]) : layers.get(layer).call(out.toArray()));
    }
    return pending;
  }

  /**
   * Writes the request that opens a layer. It holds the number of layers, a pair (account, first
   * account) wherever a person has several accounts in this layer, the accounts' thresholds, the
   * converted accounts, the people who are also in other layers, and those of them who count toward
   * the reach in an earlier layer.
   */
  private ByteWriter openRequest(int layer, double[] thresholds, BitSet converted) {
    int[] personOf = index.personOf(layer);
    IntArrayList aliases = new IntArrayList();
    for (int account = 0; account < personOf.length; account++) {
      int first = firstAccount(personOf[account], layer);
      if (first != account) {
        aliases.add(account);
        aliases.add(first);
      }
    }
    ByteWriter out = LayerRequestType.OPEN.begin().varLong(size());
    Codecs.doubles(Codecs.ints(out, aliases.toIntArray()), thresholds);
    Codecs.bits(out, converted);
    Codecs.bits(out, firstAccountsWhere(layer, index::isOverlapping));
    IntPredicate countedElsewhere = person -> index.layer(index.firstEntry(person)) != layer;
    return Codecs.bits(out, firstAccountsWhere(layer, countedElsewhere));
  }

  private BitSet firstAccountsWhere(int layer, IntPredicate test) {
    int[] personOf = index.personOf(layer);
    BitSet firsts = new BitSet(personOf.length);
    IntStream matching = index.accountsWhere(layer, test).stream();
    matching.filter(a -> firstAccount(personOf[a], layer) == a).forEach(firsts::set);
    return firsts;
  }

  private int firstAccount(int person, int layer) {
    for (int entry = index.firstEntry(person); entry < index.endEntry(person); entry++) {
      if (index.layer(entry) == layer) {
        return index.account(entry);
      }
    }
    return -1;
  }
}
