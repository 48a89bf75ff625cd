package io.seedplex.diffusion.forward;

import io.seedplex.diffusion.random.KeyedRandom;
import java.util.BitSet;

/** Seeds to try in a row of random worlds. One key gives the same worlds for any seeds. */
public record CascadeRequest(
    long key, int[] seeds, BitSet audience, int hops, Breakdown breakdown) {
  /** How the reach is broken down into {@link CascadeCounts#steps}. */
  public enum Breakdown {
    /** It is not. */
    TOTAL,
    /** By the seed that adds each person to those before it. */
    RANKS,
    /** By the round in which each person activates. */
    ROUNDS,
    /** It is not, and influence stays inside each layer that a seed is in. */
    NO_CROSSING
  }

  public long keyOf(int world) {
    return KeyedRandom.key(key, world);
  }

  public Cascade.RoundTracking roundTracking() {
    return breakdown == Breakdown.ROUNDS
        ? Cascade.RoundTracking.ROUNDS
        : Cascade.RoundTracking.of(hops);
  }
}
