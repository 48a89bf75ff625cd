package io.seedplex.seeding.remote;

import io.seedplex.bytes.ByteReader;
import io.seedplex.bytes.ByteWriter;
import io.seedplex.diffusion.network.Bits;
import io.seedplex.diffusion.network.Draws;
import io.seedplex.diffusion.network.LayerFacts;
import io.seedplex.diffusion.network.LayerWalk;
import io.seedplex.diffusion.network.Places;
import io.seedplex.diffusion.spread.Draw;
import io.seedplex.diffusion.spread.SetBatch;
import io.seedplex.diffusion.spread.Spread;
import io.seedplex.diffusion.spread.Tally;
import io.seedplex.diffusion.spread.Trial;
import io.seedplex.diffusion.spread.Walks;
import io.seedplex.diffusion.work.Crew;
import io.seedplex.diffusion.work.Slices;
import io.seedplex.diffusion.work.Spares;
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
public final class RemoteSpread implements Spread {
  private static final long MOST_WAVE_BYTES = 256 << 20;
  private static final int MOST_WORLDS_IN_WAVE = 1 << 16;

  private final RemoteLayers layers;
  private final Crew crew;
  private final long waveBytes;
  private final int[] followers;

  /** What the latest waves took. A world is first taken to hand over every overlapping account. */
  private double bytesPerSet = 1024;

  private double bytesPerWorld;

  public RemoteSpread(RemoteLayers layers, long memoryBytes) {
    this.layers = layers;
    crew = layers.crew();
    waveBytes = Math.min(MOST_WAVE_BYTES, memoryBytes);
    Places places = layers.places();
    followers = places.followers(layers.facts());
    bytesPerWorld =
        16.0
            * IntStream.range(0, places.people())
                .filter(places::hasSeveral)
                .mapToLong(person -> places.first(person + 1) - places.first(person))
                .sum();
  }

  @Override
  public Places places() {
    return layers.places();
  }

  @Override
  public List<LayerFacts> facts() {
    return layers.facts();
  }

  @Override
  public int[] followers() {
    return followers;
  }

  @Override
  public List<SetBatch> sample(Draw draw) {
    List<SetBatch> batches = new ArrayList<>();
    for (int from = 0; from < draw.count(); ) {
      int count = (int) Math.max(1, Math.min(draw.count() - from, waveBytes / bytesPerSet));
      List<SetBatch> wave = sampleWave(draw, from, count);
      bytesPerSet = 48 + 24.0 * wave.stream().mapToLong(SetBatch::work).sum() / count;
      batches.addAll(wave);
      from += count;
    }
    return batches;
  }

  private List<SetBatch> sampleWave(Draw draw, int from, int count) {
    Bits stops = new Bits(people(), draw.stops());
    Slices cuts = Slices.of(count, SetBatch.MOST_SETS, crew);
    List<SetSlice> slices =
        crew.map(
            cuts.count(),
            i -> new SetSlice(layers, draw, stops, from + cuts.from(i), from + cuts.to(i)));
    Spares<int[]> depths =
        new Spares<>(() -> IntStream.generate(() -> SetSlice.ABSENT).limit(people()).toArray());
    while (true) {
      List<ByteReader> answers = layers.ask(layer -> sampleQuestion(draw, slices, layer));
      if (answers.stream().noneMatch(ByteReader::hasMore)) {
        return crew.map(slices.size(), i -> slices.get(i).build());
      }
      List<List<byte[]>> bySlice =
          slices.stream().map(slice -> answers.stream().map(RemoteSpread::next).toList()).toList();
      crew.forEach(slices.size(), i -> depths.lend(d -> slices.get(i).join(bySlice.get(i), d)));
    }
  }

  private @Nullable ByteWriter sampleQuestion(Draw draw, List<SetSlice> slices, int layer) {
    List<byte[]> entries = slices.stream().map(slice -> slice.question(layer)).toList();
    if (entries.stream().allMatch(each -> each.length == 0)) {
      return null;
    }
    ByteWriter out =
        Question.SAMPLE.begin().fixed(Draws.key(draw.key(), layer)).number(draw.hops());
    Wire.ints(out, layers.accountsOf(draw.stops(), layer).filter(a -> a >= 0).toArray());
    entries.forEach(out::bytes);
    return out;
  }

  @Override
  public Tally simulate(Trial trial, int from, int to) {
    List<Tally> waves = new ArrayList<>();
    for (int start = from; start < to; ) {
      double each = bytesPerWorld + layers.size() * (256 + 8.0 * trial.seeds().length);
      int count =
          (int) Math.max(1, Math.min(Math.min(to - start, MOST_WORLDS_IN_WAVE), waveBytes / each));
      waves.add(simulateWave(trial, start, start + count));
      start += count;
    }
    return Tally.join(waves);
  }

  private Tally simulateWave(Trial trial, int from, int to) {
    List<ByteReader> answers = layers.ask(i -> LayerTrial.question(layers, i, trial, from, to));
    long relayed = 0;
    while (answers.stream().anyMatch(ByteReader::hasMore)) {
      List<byte[]> entries = route(answers);
      relayed += entries.stream().mapToLong(each -> each.length).sum();
      answers =
          layers.ask(
              i ->
                  entries.get(i).length == 0 ? null : Question.RELAY.begin().bytes(entries.get(i)));
    }
    // An entry of 4 bytes is kept in 8 at both ends, in lists that have room to grow.
    Tally tally =
        add(layers.ask(layer -> Question.TALLY.begin()).stream().map(Wire::tally).toList());
    bytesPerWorld = (6.0 * relayed + 8.0 * tally.work()) / (to - from);
    return tally;
  }

  /** The activations for each layer that follow from what all layers have told. */
  private List<byte[]> route(List<ByteReader> answers) {
    Entries.Writer[] outgoing = new Entries.Writer[layers.size()];
    Arrays.setAll(outgoing, layer -> new Entries.Writer(true));
    for (int layer = 0; layer < outgoing.length; layer++) {
      crew.check();
      int[] personOf = places().personOf(layer);
      Entries.Reader in = new Entries.Reader(next(answers.get(layer)), true);
      for (; in.group() != Entries.Reader.END; in.advance()) {
        layers.forward(personOf[in.account()], layer, outgoing, in.group(), in.label());
      }
    }
    return Arrays.stream(outgoing).map(Entries.Writer::toArray).toList();
  }

  /** The tallies of the same worlds in each layer, as one. */
  private static Tally add(List<Tally> byLayer) {
    Tally joined = Tally.join(byLayer);
    int[] reached = new int[byLayer.get(0).reached().length];
    Arrays.setAll(reached, world -> byLayer.stream().mapToInt(t -> t.reached()[world]).sum());
    long[] inLayers = byLayer.stream().mapToLong(tally -> tally.layers()[0]).toArray();
    return new Tally(reached, joined.steps(), inLayers, joined.work());
  }

  private static byte[] next(ByteReader answer) {
    return answer.hasMore() ? answer.bytes() : new byte[0];
  }

  @Override
  public Walks.Layers walk(BitSet audience) {
    layers.ask(
        layer -> {
          BitSet shared = new BitSet();
          Arrays.stream(Walks.sharedAccounts(places(), layer)).forEach(shared::set);
          ByteWriter out = Wire.bits(Question.START_WALKS.begin(), shared);
          return Wire.bits(out, Walks.accountsOf(audience, places(), layer));
        });
    return new Walks.Layers() {
      @Override
      public Places places() {
        return layers.places();
      }

      @Override
      public List<LayerWalk.Step> step(List<float[]> shared) {
        return layers.ask(i -> Wire.floats(Question.STEP_WALKS.begin(), shared.get(i))).stream()
            .map(in -> new LayerWalk.Step(Wire.floats(in), (float) in.real()))
            .toList();
      }

      @Override
      public List<float[]> totals() {
        return layers.ask(i -> Question.TOTAL_WALKS.begin()).stream().map(Wire::floats).toList();
      }
    };
  }
}
