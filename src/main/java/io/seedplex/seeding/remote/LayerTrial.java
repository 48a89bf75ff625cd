package io.seedplex.seeding.remote;

import io.seedplex.bytes.ByteReader;
import io.seedplex.bytes.ByteWriter;
import io.seedplex.diffusion.network.Bits;
import io.seedplex.diffusion.network.Cascade;
import io.seedplex.diffusion.network.Draws;
import io.seedplex.diffusion.spread.Tally;
import io.seedplex.diffusion.spread.Trial;
import io.seedplex.diffusion.work.Spares;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A layer's half of running cascades across instances, in many worlds at once.
 *
 * <p>A world takes {@link Activations} from other layers, and tells of each overlapping person whom
 * it then reaches sooner than was known. More activations only ever activate more people, so the
 * layers settle on the one cascade that the whole multiplex would have run.
 *
 * <p>Between questions a world's cascade is kept while memory lasts, and else replayed from its
 * activations. Ranks under a hop limit are always replayed, since one number a person cannot hold
 * both.
 */
final class LayerTrial {
  private final LayerSession.Opened layer;
  private final Trial trial;
  private final int ranks;
  private final Cascade.Clock clock;
  private final boolean resumable;
  private final Bits audience;
  private final Spares<Cascade> cascades;
  private final AtomicLong freeBytes;
  private final World[] worlds;

  LayerTrial(ByteReader in, LayerSession.Opened layer, long memoryBytes) {
    this.layer = layer;
    int[] seeds = Arrays.stream(Wire.ints(in)).map(account -> account - 1).toArray();
    trial = new Trial(in.fixed(), seeds, Wire.bits(in), in.count(), Trial.View.values()[in.tag()]);
    boolean ranked = trial.view() == Trial.View.RANKS;
    ranks = ranked ? Math.max(1, seeds.length) : 1;
    resumable = !ranked || trial.clock() == Cascade.Clock.STOPPED;
    clock = ranked && resumable ? Cascade.Clock.INHERITED : trial.clock();
    audience = new Bits(layer.network().places().people(), trial.audience());
    cascades = layer.network().cascades();
    freeBytes = new AtomicLong(memoryBytes);
    long[] seeding =
        IntStream.range(0, seeds.length)
            .filter(rank -> seeds[rank] >= 0)
            .mapToLong(rank -> Activations.of(ranked ? rank : 0, 0, seeds[rank]))
            .toArray();
    int from = in.count();
    worlds = new World[in.count()];
    Arrays.setAll(worlds, i -> new World(trial.keyOf(from + i), seeding));
  }

  /** Seeds go by rank, with 0 for those who are not in the layer. */
  static ByteWriter question(RemoteLayers layers, int layer, Trial trial, int from, int to) {
    ByteWriter out = Question.START_TRIAL.begin();
    Wire.ints(out, layers.accountsOf(trial.seeds(), layer).map(account -> account + 1).toArray());
    Wire.bits(out.fixed(Draws.key(trial.key(), layer)), layers.accountsOf(trial.audience(), layer));
    return out.number(trial.hops()).tag(trial.view().ordinal()).number(from).number(to - from);
  }

  byte[] start() {
    return advance(IntStream.range(0, worlds.length).toArray());
  }

  /** Takes activations from other layers, and answers with those that follow here. */
  byte[] relay(byte[] entries) {
    BitSet told = new BitSet();
    Entries.Reader in = new Entries.Reader(entries, true);
    for (; in.group() != Entries.Reader.END; in.advance()) {
      int round =
          trial.view() == Trial.View.NO_CROSSING
              ? Activations.TOO_LATE
              : (int) (in.label() / ranks);
      worlds[in.group()].activations.add(
          Activations.of((int) (in.label() % ranks), round, in.account()));
      told.set(in.group());
    }
    return advance(told.stream().toArray());
  }

  /** Each person counts toward the reach in their first layer only. */
  Tally tally() {
    return Tally.join(
        layer.network().crew().map(worlds.length, i -> cascades.lend(worlds[i]::count)));
  }

  private byte[] advance(int[] some) {
    List<long[]> news =
        layer.network().crew().map(some.length, i -> cascades.lend(worlds[some[i]]::advance));
    Entries.Writer out = new Entries.Writer(true);
    for (int i = 0; i < some.length; i++) {
      for (long activation : news.get(i)) {
        out.add(
            some[i],
            Activations.person(activation),
            (long) Activations.round(activation) * ranks + Activations.rank(activation));
      }
    }
    return out.toArray();
  }

  private final class World {
    private final long key;
    private final LongArrayList activations;

    /** The cascade after the first {@code applied} activations. */
    private Cascade.@Nullable Saved saved;

    private int applied;

    World(long key, long[] seeding) {
      this.key = key;
      activations = new LongArrayList(seeding);
    }

    /** Runs on from the activations that have come, and returns those that follow. */
    long[] advance(Cascade cascade) {
      int known = activations.size();
      run(cascade, (rank, from) -> {});
      if (saved != null) {
        freeBytes.addAndGet(saved.bytes());
      }
      saved = resumable && freeBytes.get() > 0 ? cascade.save() : null;
      applied = saved == null ? 0 : activations.size();
      freeBytes.addAndGet(saved == null ? 0 : -saved.bytes());
      return Arrays.copyOfRange(activations.elements(), known, activations.size());
    }

    Tally count(Cascade cascade) {
      Tally.Builder tally = new Tally.Builder(1, 1);
      if (resumable) {
        run(cascade, (rank, from) -> {});
        count(cascade, 0, 0, tally);
      } else {
        run(cascade, (rank, from) -> count(cascade, from, rank, tally));
      }
      return tally.build();
    }

    private void count(Cascade cascade, int from, int rank, Tally.Builder tally) {
      boolean byClock = clock == Cascade.Clock.INHERITED || trial.view() == Trial.View.ROUNDS;
      for (int change = from; change < cascade.changes(); change++) {
        int person = cascade.person(change);
        if (cascade.isActivation(change)) {
          boolean counts = !layer.guests().has(person);
          tally.addWork(counts ? 1 : 0);
          tally.layers()[0] += audience.has(person) ? 1 : 0;
          if (counts && audience.has(person)) {
            tally.count(0, byClock ? cascade.round(person) : rank);
          }
        }
      }
    }

    /** Applies the waiting activations rank by rank, and adds those that follow. */
    private void run(Cascade cascade, RankAction afterRank) {
      cascade.start(key, trial.hops(), clock);
      if (saved != null) {
        cascade.restore(saved);
      }
      int known = activations.size();
      LongArrays.unstableSort(activations.elements(), applied, known);
      for (int next = applied; next < known; ) {
        int rank = Activations.rank(activations.getLong(next));
        int from = cascade.changes();
        for (; next < known && Activations.rank(activations.getLong(next)) == rank; next++) {
          apply(activations.getLong(next), cascade);
        }
        int told = cascade.changes();
        cascade.settle(Cascade.ALL_LAYERS);
        noteNews(cascade, told, rank);
        afterRank.accept(rank, from);
      }
    }

    private void apply(long activation, Cascade cascade) {
      int round =
          Activations.round(activation) == Activations.TOO_LATE
              ? trial.hops()
              : Activations.round(activation);
      cascade.activate(
          Activations.person(activation),
          clock == Cascade.Clock.INHERITED ? Activations.rank(activation) : round);
    }

    private void noteNews(Cascade cascade, int from, int rank) {
      for (int change = from; change < cascade.changes(); change++) {
        int person = cascade.person(change);
        if (layer.overlapping().has(person) && cascade.isLatest(change)) {
          activations.add(
              clock == Cascade.Clock.INHERITED
                  ? Activations.of(cascade.round(person), 0, person)
                  : Activations.of(rank, Activations.checked(cascade.round(person)), person));
        }
      }
    }
  }

  private interface RankAction {
    /** The changes from {@code from} on were made by the activations of this rank. */
    void accept(int rank, int from);
  }
}
