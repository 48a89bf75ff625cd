package io.seedplex.diffusion.sampling;

import io.seedplex.diffusion.arcs.PersonSet;
import io.seedplex.diffusion.forward.Cascade;
import io.seedplex.diffusion.forward.CascadeRequest;
import io.seedplex.execution.IndexRanges;
import io.seedplex.execution.ObjectPool;
import io.seedplex.execution.WorkerPool;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * A fixed row of random worlds in which seeds accumulate, so that every candidate is tried against
 * the same luck and from the state already reached. That state is kept while memory lasts and
 * replayed otherwise, which changes the speed but no answer.
 */
public final class MarginalGainSimulator {
  public static final int NOBODY = -1;

  private final ObjectPool<Cascade> cascades;
  private final WorkerPool workers;
  private final CascadeRequest request;
  private final PersonSet audience;
  private final IntArrayList seeds;
  private final AtomicReferenceArray<@Nullable SavedWorld> states;
  private final AtomicLong freeBytes;
  private final AtomicLong work = new AtomicLong();

  private record SavedWorld(int seeds, Cascade.State cascade) {}

  /**
   * Mean numbers of people reached.
   *
   * @param base by the seeds so far
   * @param now what each candidate adds to them
   * @param later what each would add once the leader is a seed too
   */
  public record Gains(double base, double[] now, double[] later) {}

  /** Starts with the seeds of {@code trial}. */
  public MarginalGainSimulator(
      CompiledMultiplex multiplex, CascadeRequest request, int count, long memoryBytes) {
    this.request = request;
    cascades = multiplex.cascades();
    workers = multiplex.workers();
    audience = new PersonSet(multiplex.accountIndex().people(), request.audience());
    seeds = new IntArrayList(request.seeds());
    states = new AtomicReferenceArray<>(count);
    freeBytes = new AtomicLong(memoryBytes);
  }

  public void seed(int person) {
    seeds.add(person);
  }

  /** The steps that trying candidates has taken so far. */
  public long work() {
    return work.get();
  }

  /** Tries each candidate in the first {@code count} worlds. The leader may be {@link #NOBODY}. */
  public Gains gains(int[] candidates, int count, int leader) {
    int size = candidates.length;
    AtomicLongArray sums = new AtomicLongArray(2 * size + 1);
    IndexRanges worlds = IndexRanges.of(count, count, workers);
    // With fewer worlds than threads, the candidates are shared out as well.
    int groupSize = count < workers.threads() ? size / workers.threads() : size;
    IndexRanges groups = new IndexRanges(size, Math.max(1, groupSize));
    int groupCount = Math.max(1, groups.count());
    workers.forEach(
        worlds.count() * groupCount,
        turn -> {
          int from = groups.from(turn % groupCount);
          int[] group = Arrays.copyOfRange(candidates, from, groups.to(turn % groupCount));
          int slice = turn / groupCount;
          long[] part =
              cascades.borrow(
                  cascade -> tryAll(cascade, worlds.from(slice), worlds.to(slice), group, leader));
          for (int i = 0; i < group.length; i++) {
            sums.addAndGet(from + i, part[i]);
            sums.addAndGet(size + from + i, part[group.length + i]);
          }
          sums.addAndGet(2 * size, from == 0 ? part[2 * group.length] : 0);
        });
    // Loading a world takes about a step for each person in it, if it was kept.
    work.addAndGet(sums.get(2 * size));
    double[] means = new double[sums.length()];
    Arrays.setAll(means, i -> (double) sums.get(i) / count);
    return new Gains(
        means[2 * size], Arrays.copyOf(means, size), Arrays.copyOfRange(means, size, 2 * size));
  }

  /** The sums of the gains now, then of those later, then of the base. */
  private long[] tryAll(Cascade cascade, int from, int to, int[] candidates, int leader) {
    long[] sums = new long[2 * candidates.length + 1];
    for (int world = from; world < to; world++) {
      load(cascade, world);
      sums[2 * candidates.length] += cascade.reachedSince(0, audience);
      tryEach(cascade, candidates, sums, 0);
      if (leader != NOBODY) {
        cascade.activate(leader, 0);
        cascade.propagate(Cascade.ALL_LAYERS);
        tryEach(cascade, candidates, sums, candidates.length);
      }
    }
    return sums;
  }

  private void tryEach(Cascade cascade, int[] candidates, long[] sums, int offset) {
    long mark = cascade.mark();
    int changes = cascade.changes();
    long workBefore = cascade.work();
    for (int i = 0; i < candidates.length; i++) {
      cascade.activate(candidates[i], 0);
      cascade.propagate(Cascade.ALL_LAYERS);
      sums[offset + i] += cascade.reachedSince(changes, audience);
      cascade.rollBack(mark);
    }
    work.addAndGet(candidates.length + cascade.work() - workBefore);
  }

  private void load(Cascade cascade, int world) {
    cascade.start(request.keyOf(world), request.hops(), request.roundTracking());
    SavedWorld state = states.get(world);
    if (state != null) {
      cascade.restore(state.cascade);
    }
    int applied = state == null ? 0 : state.seeds;
    // One at a time, so that a replay leaves the very sums that a kept state has.
    for (int rank = applied; rank < seeds.size(); rank++) {
      cascade.activate(seeds.getInt(rank), 0);
      cascade.propagate(Cascade.ALL_LAYERS);
    }
    if (applied < seeds.size() && freeBytes.get() > 0) {
      SavedWorld saved = new SavedWorld(seeds.size(), cascade.save());
      SavedWorld old = states.getAndSet(world, saved);
      freeBytes.addAndGet((old == null ? 0 : old.cascade.bytes()) - saved.cascade.bytes());
    }
  }
}
