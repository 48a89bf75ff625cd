package io.seedplex.diffusion.reverse;

import io.seedplex.diffusion.arcs.PersonSet;
import io.seedplex.tuning.SpeedTuning;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * A sampler that grows several reverse-reachable sets at once on one thread, one hop of each at a
 * time. A single set is a chain of cache misses, each of which waits for the one before, while the
 * misses of different sets can overlap. Each set in progress has a sampler of its own, called a
 * lane. Each set has its own random key, so it comes out the same as it would alone.
 */
public final class InterleavedRrSetSampler {
  private static final int LANES = SpeedTuning.INTERLEAVED_SETS;

  private final RrSetRequest request;
  private final PersonSet sentinels;
  private final RrSetSampler[] lanes = new RrSetSampler[LANES];
  private final long[] keys = new long[LANES];

  /**
   * For each sampler in {@link #lanes}, the hops by which its set may still grow, or 0 if it has no
   * set in progress.
   */
  private final int[] hopsLeft = new int[LANES];

  private final int[] upcoming = new int[LANES * SpeedTuning.RR_PREFETCH];
  private final RrSetBatch.Builder batch = new RrSetBatch.Builder();

  public InterleavedRrSetSampler(
      RrSetRequest request, PersonSet sentinels, Supplier<RrSetSampler> samplers) {
    this.request = request;
    this.sentinels = sentinels;
    Arrays.setAll(lanes, lane -> samplers.get());
  }

  /**
   * Draws the reverse-reachable sets numbered {@code from} up to {@code to}, and returns them in
   * the order in which they are finished.
   */
  public RrSetBatch draw(int from, int to) {
    int next = from;
    while (true) {
      int count = 0;
      for (int lane = 0; lane < LANES; lane++) {
        while (hopsLeft[lane] == 0 && next < to) {
          begin(lane, next++);
        }
        if (hopsLeft[lane] > 0) {
          count = lanes[lane].listUpcoming(upcoming, count);
        }
      }
      if (count == 0) {
        return batch.build();
      }
      lanes[0].prefetch(upcoming, 0, count);
      for (int lane = 0; lane < LANES; lane++) {
        if (hopsLeft[lane] > 0) {
          hopsLeft[lane]--;
          endIfDone(lane, lanes[lane].grow(keys[lane], sentinels));
        }
      }
    }
  }

  private void begin(int lane, int set) {
    int root = request.rootOf(set);
    lanes[lane].clear();
    lanes[lane].add(root);
    keys[lane] = request.keyOf(set);
    hopsLeft[lane] = request.hops();
    endIfDone(lane, sentinels.has(root) ? root : RrSetSampler.NO_SENTINEL);
  }

  private void endIfDone(int lane, int sentinel) {
    if (sentinel != RrSetSampler.NO_SENTINEL || hopsLeft[lane] == 0 || !lanes[lane].canGrow()) {
      IntArrayList members = lanes[lane].members();
      batch.add(members.elements(), members.size(), sentinel, request.eligible());
      hopsLeft[lane] = 0;
    }
  }
}
