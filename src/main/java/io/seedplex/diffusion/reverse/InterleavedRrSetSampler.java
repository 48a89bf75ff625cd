package io.seedplex.diffusion.reverse;

import io.seedplex.diffusion.arcs.PersonSet;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.Supplier;

/**
 * Grows several reverse-reachable sets in step, on one thread. A single set is a chain of cache
 * misses, each of which waits for the one before; the misses of different sets can overlap. Each
 * set has its own key, so it comes out the same as it would alone.
 */
public final class InterleavedRrSetSampler {
  private static final int LANES = 8;

  /** The most people of one set whose arcs are fetched together with those of the other sets. */
  private static final int AHEAD = 8;

  private final RrSetRequest request;
  private final PersonSet stops;
  private final RrSetSampler[] lanes = new RrSetSampler[LANES];
  private final long[] keys = new long[LANES];

  /** The hops that each lane's set has left; 0 where the lane is free. */
  private final int[] hopsLeft = new int[LANES];

  private final int[] upcoming = new int[LANES * AHEAD];
  private final RrSetBatch.Builder batch = new RrSetBatch.Builder();

  public InterleavedRrSetSampler(
      RrSetRequest request, PersonSet stops, Supplier<RrSetSampler> samplers) {
    this.request = request;
    this.stops = stops;
    Arrays.setAll(lanes, lane -> samplers.get());
  }

  /** The sets from {@code from} up to {@code to}, in the order in which they end. */
  public RrSetBatch draw(int from, int to) {
    int next = from;
    while (true) {
      int count = 0;
      for (int lane = 0; lane < LANES; lane++) {
        while (hopsLeft[lane] == 0 && next < to) {
          begin(lane, next++);
        }
        if (hopsLeft[lane] > 0) {
          count = lanes[lane].listUpcoming(upcoming, count, AHEAD);
        }
      }
      if (count == 0) {
        return batch.build();
      }
      lanes[0].prefetch(upcoming, 0, count);
      for (int lane = 0; lane < LANES; lane++) {
        if (hopsLeft[lane] > 0) {
          hopsLeft[lane]--;
          endIfDone(lane, lanes[lane].grow(keys[lane], stops));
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
    endIfDone(lane, stops.has(root) ? root : RrSetSampler.NO_STOP);
  }

  private void endIfDone(int lane, int stop) {
    if (stop != RrSetSampler.NO_STOP || hopsLeft[lane] == 0 || !lanes[lane].canGrow()) {
      IntArrayList members = lanes[lane].members();
      batch.add(members.elements(), members.size(), stop, request.eligible());
      hopsLeft[lane] = 0;
    }
  }
}
