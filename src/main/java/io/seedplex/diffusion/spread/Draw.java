package io.seedplex.diffusion.spread;

import io.seedplex.diffusion.network.Bits;
import io.seedplex.diffusion.network.Draws;

/**
 * A request for reverse-reachable sets.
 *
 * @param roots the people whose activation counts
 * @param stops people who are seeded in any case, so that a set can end at the first that it meets
 * @param eligible the only people worth keeping in a set
 */
public record Draw(long key, int count, int[] roots, int[] stops, Bits eligible, int hops) {
  long keyOf(int set) {
    return Draws.key(key, set);
  }

  /**
   * Each set takes its root at random from its own equal stretch of the roots. Sets stay
   * independent and roots uniform, while the variance falls and memory is read in order.
   */
  public int rootOf(int set) {
    double position = (set + Draws.fraction(keyOf(~set))) * ((double) roots.length / count);
    return roots[Math.min((int) position, roots.length - 1)];
  }
}
