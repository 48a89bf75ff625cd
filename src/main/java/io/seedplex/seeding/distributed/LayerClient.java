package io.seedplex.seeding.distributed;

import io.seedplex.bytes.ByteReader;
import io.seedplex.bytes.ByteWriter;
import io.seedplex.diffusion.arcs.AccountIndex;
import io.seedplex.diffusion.arcs.ArcStatistics;
import io.seedplex.execution.WorkerPool;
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

/** A job's layers, compiled by their owners and ready for questions. */
public final class LayerClient implements AutoCloseable {
  private final List<Channel> lines;
  private final AccountIndex accountIndex;
  private final WorkerPool workers;
  private List<ArcStatistics> statistics = List.of();

  /** The way to one layer's {@link LayerWorker}. */
  public interface Channel {
    CompletableFuture<byte[]> call(byte[] question);
  }

  public LayerClient(List<Channel> lines, AccountIndex accountIndex, WorkerPool workers) {
    this.lines = lines;
    this.accountIndex = accountIndex;
    this.workers = workers;
  }

  /** Has each layer compiled, with the fixed thresholds of its accounts. */
  public void open(IntFunction<double[]> thresholds) {
    statistics =
        call(layer -> opening(layer, thresholds.apply(layer))).stream().map(Codecs::facts).toList();
  }

  AccountIndex accountIndex() {
    return accountIndex;
  }

  public List<ArcStatistics> statistics() {
    return statistics;
  }

  /** Solves every layer on its own, all at once. */
  public List<LayerSolveRequest.Response> solve(LayerSolveRequest task, DoubleConsumer progress) {
    List<CompletableFuture<byte[]>> answers =
        send(layer -> task.write(LayerRequestType.SOLVE.begin(), this, layer));
    List<LayerSolveRequest.Response> outcomes = new ArrayList<>();
    for (int layer = 0; layer < answers.size(); layer++) {
      progress.accept((double) layer / answers.size());
      ByteReader in = new ByteReader(workers.await(answers.get(layer)));
      outcomes.add(LayerSolveRequest.Response.read(in, accountIndex.personOf(layer)));
    }
    return outcomes;
  }

  /** Frees the owners' memory, and waits until it is free. */
  @Override
  public void close() {
    call(layer -> LayerRequestType.CLOSE.begin());
  }

  WorkerPool workers() {
    return workers;
  }

  int size() {
    return lines.size();
  }

  /**
   * One round trip to all layers. A layer whose question is null is left in peace, and says
   * nothing.
   */
  List<ByteReader> call(IntFunction<@Nullable ByteWriter> question) {
    return send(question).stream().map(answer -> new ByteReader(workers.await(answer))).toList();
  }

  /** What a layer calls each of some people; -1 for those who are not in it. */
  IntStream accountsOf(int[] people, int layer) {
    return Arrays.stream(people).map(person -> firstAccount(person, layer));
  }

  /** What a layer calls those of some people who are in it. */
  BitSet accountsOf(BitSet people, int layer) {
    return accounts(layer, people::get);
  }

  /** Passes a person on to each of their layers but {@code from}. */
  void forward(int person, int from, AccountBatch.Writer[] layers, int group, long label) {
    for (int place = accountIndex.firstEntry(person), last = -1;
        place < accountIndex.firstEntry(person + 1);
        place++) {
      if (accountIndex.layer(place) != last && accountIndex.layer(place) != from) {
        last = accountIndex.layer(place);
        layers[last].add(group, accountIndex.account(place), label);
      }
    }
  }

  private List<CompletableFuture<byte[]>> send(IntFunction<@Nullable ByteWriter> question) {
    List<CompletableFuture<byte[]>> answers = new ArrayList<>();
    for (int layer = 0; layer < lines.size(); layer++) {
      workers.checkCancelled();
      ByteWriter out = question.apply(layer);
      answers.add(
          out == null
              ? CompletableFuture.completedFuture(new byte[0])
              : lines.get(layer).call(out.toArray()));
    }
    return answers;
  }

  private ByteWriter opening(int layer, double[] thresholds) {
    int[] personOf = accountIndex.personOf(layer);
    IntArrayList siblings = new IntArrayList();
    for (int account = 0; account < personOf.length; account++) {
      int first = firstAccount(personOf[account], layer);
      if (first != account) {
        siblings.add(account);
        siblings.add(first);
      }
    }
    ByteWriter out = LayerRequestType.OPEN.begin().varLong(lines.size());
    Codecs.doubles(Codecs.ints(out, siblings.toIntArray()), thresholds);
    Codecs.bits(out, accounts(layer, accountIndex::isOverlapping));
    return Codecs.bits(
        out,
        accounts(layer, person -> accountIndex.layer(accountIndex.firstEntry(person)) != layer));
  }

  private BitSet accounts(int layer, IntPredicate ofPerson) {
    int[] personOf = accountIndex.personOf(layer);
    BitSet accounts = new BitSet(personOf.length);
    for (int account = 0; account < personOf.length; account++) {
      if (ofPerson.test(personOf[account]) && firstAccount(personOf[account], layer) == account) {
        accounts.set(account);
      }
    }
    return accounts;
  }

  private int firstAccount(int person, int layer) {
    for (int place = accountIndex.firstEntry(person);
        place < accountIndex.firstEntry(person + 1);
        place++) {
      if (accountIndex.layer(place) == layer) {
        return accountIndex.account(place);
      }
    }
    return -1;
  }
}
