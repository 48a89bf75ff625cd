package io.seedplex.diffusion.reverse;

import io.seedplex.diffusion.arcs.PersonSet;
import io.seedplex.diffusion.random.KeyedRandom;

/**
 * A request to draw {@code count} reverse-reachable sets.
 *
 * @param roots the people whose activation counts, from whom the sets start
 * @param sentinels people who will be seeded in any case. A set that meets one is covered, so it
 *     ends there (as in HIST, Guo et al. 2020).
 * @param eligible the people who may be seeded; other members of a set are not kept
 */
public record RrSetRequest(
    long key, int count, int[] roots, int[] sentinels, PersonSet eligible, int hops) {
  long keyOf(int set) {
    return KeyedRandom.key(key, set);
  }

  /**
   * Returns the person from whom a set starts (its root), by stratified sampling: the roots are
   * divided into as many equal ranges as there are sets, and each set draws from its own. The sets
   * stay independent and the roots uniform overall, while the variance falls and memory is read in
   * order.
   */
  public int rootOf(int set) {
    double position = (set + KeyedRandom.fraction(keyOf(~set))) * ((double) roots.length / count);
    return roots[Math.min((int) position, roots.length - 1)];
  }
}
