package io.seedplex.seeding.distributed;

import io.seedplex.bytes.ByteReader;
import io.seedplex.bytes.ByteWriter;
import io.seedplex.diffusion.arcs.AccountIndex;
import io.seedplex.diffusion.arcs.ArcStatistics;
import io.seedplex.diffusion.arcs.PersonSet;
import io.seedplex.diffusion.forward.CascadeCounts;
import io.seedplex.diffusion.forward.CascadeRequest;
import io.seedplex.diffusion.random.KeyedRandom;
import io.seedplex.diffusion.reverse.RrSetBatch;
import io.seedplex.diffusion.reverse.RrSetRequest;
import io.seedplex.diffusion.sampling.Sampler;
import io.seedplex.diffusion.walks.LayerWalkCounter;
import io.seedplex.diffusion.walks.WalkCounter;
import io.seedplex.execution.IndexRanges;
import io.seedplex.execution.ObjectPool;
import io.seedplex.execution.WorkerPool;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The spread over layers that stay with their owners. Samples run inside each layer until they
 * stop, and only then cross at overlapping people, many at once: a wave takes one round trip for
 * each crossing in its longest chain. Memory decides the size of a wave, which changes no answer.
 */
public final class DistributedSampler implements Sampler {
  private static final long MOST_WAVE_BYTES = 256 << 20;
  private static final int MOST_WORLDS_IN_WAVE = 1 << 16;

  private final LayerClient layers;
  private final WorkerPool workers;
  private final long waveBytes;
  private final int[] followers;

  /** What the latest waves took. A world is first taken to hand over every overlapping account. */
  private double bytesPerSet = 1024;

  private double bytesPerWorld;

  public DistributedSampler(LayerClient layers, long memoryBytes) {
    this.layers = layers;
    workers = layers.workers();
    waveBytes = Math.min(MOST_WAVE_BYTES, memoryBytes);
    AccountIndex accountIndex = layers.accountIndex();
    followers = accountIndex.followers(layers.statistics());
    bytesPerWorld =
        16.0
            * IntStream.range(0, accountIndex.people())
                .filter(accountIndex::hasSeveralAccounts)
                .mapToLong(
                    person -> accountIndex.firstEntry(person + 1) - accountIndex.firstEntry(person))
                .sum();
  }

  @Override
  public AccountIndex accountIndex() {
    return layers.accountIndex();
  }

  @Override
  public List<ArcStatistics> statistics() {
    return layers.statistics();
  }

  @Override
  public int[] followers() {
    return followers;
  }

  @Override
  public List<RrSetBatch> drawRrSets(RrSetRequest request) {
    List<RrSetBatch> batches = new ArrayList<>();
    for (int from = 0; from < request.count(); ) {
      int count = (int) Math.max(1, Math.min(request.count() - from, waveBytes / bytesPerSet));
      List<RrSetBatch> wave = sampleWave(request, from, count);
      bytesPerSet = 48 + 24.0 * wave.stream().mapToLong(RrSetBatch::work).sum() / count;
      batches.addAll(wave);
      from += count;
    }
    return batches;
  }

  private List<RrSetBatch> sampleWave(RrSetRequest request, int from, int count) {
    PersonSet stops = new PersonSet(people(), request.stops());
    IndexRanges cuts = IndexRanges.of(count, RrSetBatch.MOST_SETS, workers);
    List<PartialRrSets> slices =
        workers.map(
            cuts.count(),
            i -> new PartialRrSets(layers, request, stops, from + cuts.from(i), from + cuts.to(i)));
    ObjectPool<int[]> depths =
        new ObjectPool<>(
            () -> IntStream.generate(() -> PartialRrSets.ABSENT).limit(people()).toArray());
    while (true) {
      List<ByteReader> answers = layers.call(layer -> sampleQuestion(request, slices, layer));
      if (answers.stream().noneMatch(ByteReader::hasMore)) {
        return workers.map(slices.size(), i -> slices.get(i).build());
      }
      List<List<byte[]>> bySlice =
          slices.stream()
              .map(slice -> answers.stream().map(DistributedSampler::next).toList())
              .toList();
      workers.forEach(
          slices.size(), i -> depths.borrow(d -> slices.get(i).join(bySlice.get(i), d)));
    }
  }

  private @Nullable ByteWriter sampleQuestion(
      RrSetRequest request, List<PartialRrSets> slices, int layer) {
    List<byte[]> entries = slices.stream().map(slice -> slice.question(layer)).toList();
    if (entries.stream().allMatch(each -> each.length == 0)) {
      return null;
    }
    ByteWriter out =
        LayerRequestType.SAMPLE
            .begin()
            .fixedLong(KeyedRandom.key(request.key(), layer))
            .varLong(request.hops());
    Codecs.ints(out, layers.accountsOf(request.stops(), layer).filter(a -> a >= 0).toArray());
    entries.forEach(out::bytes);
    return out;
  }

  @Override
  public CascadeCounts simulate(CascadeRequest request, int from, int to) {
    List<CascadeCounts> waves = new ArrayList<>();
    for (int start = from; start < to; ) {
      double each = bytesPerWorld + layers.size() * (256 + 8.0 * request.seeds().length);
      int count =
          (int) Math.max(1, Math.min(Math.min(to - start, MOST_WORLDS_IN_WAVE), waveBytes / each));
      waves.add(simulateWave(request, start, start + count));
      start += count;
    }
    return CascadeCounts.join(waves);
  }

  private CascadeCounts simulateWave(CascadeRequest request, int from, int to) {
    List<ByteReader> answers =
        layers.call(i -> LayerCascades.question(layers, i, request, from, to));
    long relayed = 0;
    while (answers.stream().anyMatch(ByteReader::hasMore)) {
      List<byte[]> entries = route(answers);
      relayed += entries.stream().mapToLong(each -> each.length).sum();
      answers =
          layers.call(
              i ->
                  entries.get(i).length == 0
                      ? null
                      : LayerRequestType.RELAY.begin().bytes(entries.get(i)));
    }
    // An entry of 4 bytes is kept in 8 at both ends, in lists that have room to grow.
    CascadeCounts counts =
        add(
            layers.call(layer -> LayerRequestType.TALLY.begin()).stream()
                .map(Codecs::counts)
                .toList());
    bytesPerWorld = (6.0 * relayed + 8.0 * counts.work()) / (to - from);
    return counts;
  }

  /** The activations for each layer that follow from what all layers have told. */
  private List<byte[]> route(List<ByteReader> answers) {
    AccountBatch.Writer[] outgoing = new AccountBatch.Writer[layers.size()];
    Arrays.setAll(outgoing, layer -> new AccountBatch.Writer(true));
    for (int layer = 0; layer < outgoing.length; layer++) {
      workers.checkCancelled();
      int[] personOf = accountIndex().personOf(layer);
      AccountBatch.Reader in = new AccountBatch.Reader(next(answers.get(layer)), true);
      for (; in.group() != AccountBatch.Reader.END; in.advance()) {
        layers.forward(personOf[in.account()], layer, outgoing, in.group(), in.label());
      }
    }
    return Arrays.stream(outgoing).map(AccountBatch.Writer::toArray).toList();
  }

  /** The tallies of the same worlds in each layer, as one. */
  private static CascadeCounts add(List<CascadeCounts> byLayer) {
    CascadeCounts joined = CascadeCounts.join(byLayer);
    int[] reached = new int[byLayer.get(0).reached().length];
    Arrays.setAll(reached, world -> byLayer.stream().mapToInt(t -> t.reached()[world]).sum());
    long[] inLayers = byLayer.stream().mapToLong(counts -> counts.layers()[0]).toArray();
    return new CascadeCounts(reached, joined.steps(), inLayers, joined.work());
  }

  private static byte[] next(ByteReader answer) {
    return answer.hasMore() ? answer.bytes() : new byte[0];
  }

  @Override
  public WalkCounter.Layers startWalks(BitSet audience) {
    layers.call(
        layer -> {
          BitSet shared = new BitSet();
          Arrays.stream(WalkCounter.sharedAccounts(accountIndex(), layer)).forEach(shared::set);
          ByteWriter out = Codecs.bits(LayerRequestType.START_WALKS.begin(), shared);
          return Codecs.bits(out, WalkCounter.accountsOf(audience, accountIndex(), layer));
        });
    return new WalkCounter.Layers() {
      @Override
      public AccountIndex accountIndex() {
        return layers.accountIndex();
      }

      @Override
      public List<LayerWalkCounter.Step> step(List<float[]> shared) {
        return layers
            .call(i -> Codecs.floats(LayerRequestType.STEP_WALKS.begin(), shared.get(i)))
            .stream()
            .map(in -> new LayerWalkCounter.Step(Codecs.floats(in), (float) in.varDouble()))
            .toList();
      }

      @Override
      public List<float[]> totals() {
        return layers.call(i -> LayerRequestType.TOTAL_WALKS.begin()).stream()
            .map(Codecs::floats)
            .toList();
      }
    };
  }
}
