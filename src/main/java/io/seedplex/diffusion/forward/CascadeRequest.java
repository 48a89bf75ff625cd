package io.seedplex.diffusion.forward;

import io.seedplex.diffusion.forward.Cascade.RoundTracking;
import io.seedplex.diffusion.random.KeyedRandom;
import java.util.BitSet;

/**
 * A request to simulate cascades from some seeds. Simulations are numbered, and the random draws of
 * each depend only on {@code key} and its number. So requests with the same key try different seeds
 * under the same draws.
 */
public record CascadeRequest(
    long key, int[] seeds, BitSet audience, int hops, Breakdown breakdown) {
  /** How the reach is split into {@link CascadeCounts#parts}. */
  public enum Breakdown {
    /** There is one part, the total. */
    TOTAL,
    /** There is a part for each seed: the people whom it adds to the seeds before it. */
    RANKS,
    /** There is a part for each round: the people who activate in it. */
    ROUNDS,
    /** There is one part, and influence does not cross from one layer to another. */
    NO_CROSSING
  }

  public long keyOf(int simulation) {
    return KeyedRandom.key(key, simulation);
  }

  /** Returns the cheapest tracking that serves the breakdown and the hop limit. */
  public RoundTracking roundTracking() {
    boolean needsRounds = breakdown == Breakdown.ROUNDS || hops != Cascade.NO_HOP_LIMIT;
    return needsRounds ? RoundTracking.ROUNDS : RoundTracking.NONE;
  }
}
