package io.seedplex.diffusion.reverse;

import io.seedplex.diffusion.arcs.PersonSet;
import io.seedplex.diffusion.random.KeyedRandom;

/**
 * A request for reverse-reachable sets.
 *
 * @param roots the people whose activation counts
 * @param stops people who are seeded in any case, so that a set can end at the first that it meets
 * @param eligible the only people worth keeping in a set
 */
public record RrSetRequest(
    long key, int count, int[] roots, int[] stops, PersonSet eligible, int hops) {
  long keyOf(int set) {
    return KeyedRandom.key(key, set);
  }

  /**
   * Each set takes its root at random from its own equal stretch of the roots. Sets stay
   * independent and roots uniform, while the variance falls and memory is read in order.
   */
  public int rootOf(int set) {
    double position = (set + KeyedRandom.fraction(keyOf(~set))) * ((double) roots.length / count);
    return roots[Math.min((int) position, roots.length - 1)];
  }
}
