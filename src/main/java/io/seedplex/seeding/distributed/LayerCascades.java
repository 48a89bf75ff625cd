package io.seedplex.seeding.distributed;

import io.seedplex.bytes.ByteReader;
import io.seedplex.bytes.ByteWriter;
import io.seedplex.diffusion.arcs.PersonSet;
import io.seedplex.diffusion.forward.Cascade;
import io.seedplex.diffusion.forward.CascadeCounts;
import io.seedplex.diffusion.forward.CascadeRequest;
import io.seedplex.diffusion.random.KeyedRandom;
import io.seedplex.execution.ObjectPool;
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
 * <p>A world takes {@link PackedActivation} from other layers, and tells of each overlapping person
 * whom it then reaches sooner than was known. More activations only ever activate more people, so
 * the layers settle on the one cascade that the whole multiplex would have run.
 *
 * <p>Between questions a world's cascade is kept while memory lasts, and else replayed from its
 * activations. Ranks under a hop limit are always replayed, since one number a person cannot hold
 * both.
 */
final class LayerCascades {
  private final LayerWorker.CompiledLayer layer;
  private final CascadeRequest request;
  private final int ranks;
  private final Cascade.RoundTracking tracking;
  private final boolean resumable;
  private final PersonSet audience;
  private final ObjectPool<Cascade> cascades;
  private final AtomicLong freeBytes;
  private final World[] worlds;

  LayerCascades(ByteReader in, LayerWorker.CompiledLayer layer, long memoryBytes) {
    this.layer = layer;
    int[] seeds = Arrays.stream(Codecs.ints(in)).map(account -> account - 1).toArray();
    request =
        new CascadeRequest(
            in.fixedLong(),
            seeds,
            Codecs.bits(in),
            in.varInt(),
            CascadeRequest.Breakdown.values()[in.oneByte()]);
    boolean ranked = request.breakdown() == CascadeRequest.Breakdown.RANKS;
    ranks = ranked ? Math.max(1, seeds.length) : 1;
    resumable = !ranked || request.roundTracking() == Cascade.RoundTracking.NONE;
    tracking = ranked && resumable ? Cascade.RoundTracking.SEED_RANK : request.roundTracking();
    audience = new PersonSet(layer.multiplex().accountIndex().people(), request.audience());
    cascades = layer.multiplex().cascades();
    freeBytes = new AtomicLong(memoryBytes);
    long[] seeding =
        IntStream.range(0, seeds.length)
            .filter(rank -> seeds[rank] >= 0)
            .mapToLong(rank -> PackedActivation.of(ranked ? rank : 0, 0, seeds[rank]))
            .toArray();
    int from = in.varInt();
    worlds = new World[in.varInt()];
    Arrays.setAll(worlds, i -> new World(request.keyOf(from + i), seeding));
  }

  /** Seeds go by rank, with 0 for those who are not in the layer. */
  static ByteWriter question(
      LayerClient layers, int layer, CascadeRequest request, int from, int to) {
    ByteWriter out = LayerRequestType.START_TRIAL.begin();
    Codecs.ints(
        out, layers.accountsOf(request.seeds(), layer).map(account -> account + 1).toArray());
    Codecs.bits(
        out.fixedLong(KeyedRandom.key(request.key(), layer)),
        layers.accountsOf(request.audience(), layer));
    return out.varLong(request.hops())
        .oneByte(request.breakdown().ordinal())
        .varLong(from)
        .varLong(to - from);
  }

  byte[] start() {
    return advance(IntStream.range(0, worlds.length).toArray());
  }

  /** Takes activations from other layers, and answers with those that follow here. */
  byte[] relay(byte[] entries) {
    BitSet told = new BitSet();
    AccountBatch.Reader in = new AccountBatch.Reader(entries, true);
    for (; in.group() != AccountBatch.Reader.END; in.advance()) {
      int round =
          request.breakdown() == CascadeRequest.Breakdown.NO_CROSSING
              ? PackedActivation.TOO_LATE
              : (int) (in.label() / ranks);
      worlds[in.group()].activations.add(
          PackedActivation.of((int) (in.label() % ranks), round, in.account()));
      told.set(in.group());
    }
    return advance(told.stream().toArray());
  }

  /** Each person counts toward the reach in their first layer only. */
  CascadeCounts counts() {
    return CascadeCounts.join(
        layer.multiplex().workers().map(worlds.length, i -> cascades.borrow(worlds[i]::count)));
  }

  private byte[] advance(int[] some) {
    List<long[]> news =
        layer
            .multiplex()
            .workers()
            .map(some.length, i -> cascades.borrow(worlds[some[i]]::advance));
    AccountBatch.Writer out = new AccountBatch.Writer(true);
    for (int i = 0; i < some.length; i++) {
      for (long activation : news.get(i)) {
        out.add(
            some[i],
            PackedActivation.person(activation),
            (long) PackedActivation.round(activation) * ranks + PackedActivation.rank(activation));
      }
    }
    return out.toArray();
  }

  private final class World {
    private final long key;
    private final LongArrayList activations;

    /** The cascade after the first {@code applied} activations. */
    private Cascade.@Nullable State saved;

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

    CascadeCounts count(Cascade cascade) {
      CascadeCounts.Builder counts = new CascadeCounts.Builder(1, 1);
      if (resumable) {
        run(cascade, (rank, from) -> {});
        count(cascade, 0, 0, counts);
      } else {
        run(cascade, (rank, from) -> count(cascade, from, rank, counts));
      }
      return counts.build();
    }

    private void count(Cascade cascade, int from, int rank, CascadeCounts.Builder counts) {
      boolean byClock =
          tracking == Cascade.RoundTracking.SEED_RANK
              || request.breakdown() == CascadeRequest.Breakdown.ROUNDS;
      for (int change = from; change < cascade.changes(); change++) {
        int person = cascade.person(change);
        if (cascade.isActivation(change)) {
          boolean countedHere = !layer.guests().has(person);
          counts.addWork(countedHere ? 1 : 0);
          counts.layers()[0] += audience.has(person) ? 1 : 0;
          if (countedHere && audience.has(person)) {
            counts.count(0, byClock ? cascade.round(person) : rank);
          }
        }
      }
    }

    /** Applies the waiting activations rank by rank, and adds those that follow. */
    private void run(Cascade cascade, RankAction afterRank) {
      cascade.start(key, request.hops(), tracking);
      if (saved != null) {
        cascade.restore(saved);
      }
      int known = activations.size();
      LongArrays.unstableSort(activations.elements(), applied, known);
      for (int next = applied; next < known; ) {
        int rank = PackedActivation.rank(activations.getLong(next));
        int from = cascade.changes();
        for (; next < known && PackedActivation.rank(activations.getLong(next)) == rank; next++) {
          apply(activations.getLong(next), cascade);
        }
        int told = cascade.changes();
        cascade.propagate(Cascade.ALL_LAYERS);
        noteNews(cascade, told, rank);
        afterRank.accept(rank, from);
      }
    }

    private void apply(long activation, Cascade cascade) {
      int round =
          PackedActivation.round(activation) == PackedActivation.TOO_LATE
              ? request.hops()
              : PackedActivation.round(activation);
      cascade.activate(
          PackedActivation.person(activation),
          tracking == Cascade.RoundTracking.SEED_RANK ? PackedActivation.rank(activation) : round);
    }

    private void noteNews(Cascade cascade, int from, int rank) {
      for (int change = from; change < cascade.changes(); change++) {
        int person = cascade.person(change);
        if (layer.overlapping().has(person) && cascade.isLatest(change)) {
          activations.add(
              tracking == Cascade.RoundTracking.SEED_RANK
                  ? PackedActivation.of(cascade.round(person), 0, person)
                  : PackedActivation.of(
                      rank, PackedActivation.checked(cascade.round(person)), person));
        }
      }
    }
  }

  private interface RankAction {
    /** The changes from {@code from} on were made by the activations of this rank. */
    void accept(int rank, int from);
  }
}
