package io.seedplex.diffusion.random;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Draws the live arcs of an account, in time that depends on how many are live, not on how many
 * exist.
 *
 * <p>An arc with chance p is live exactly if a Poisson process of rate −ln(1 − p) hits it at least
 * once. So one Poisson count for a whole fan of arcs, and one pick by rate for each hit, settle
 * them all. This does the job of geometric skipping (SUBSIM, Guo et al. 2020) for unequal chances
 * too, and takes no logarithm: Knuth's product of uniforms gives the count.
 *
 * <p>A fan is its size and kind, a chance, its people, and unless it is even a number for each of
 * them.
 */
public final class LiveArcSampler {
  /** Each arc tosses its own coin, which is quicker for large chances. The numbers are chances. */
  static final int COINS = 0;

  /** A Poisson count of hits. The chance is that of none, and the numbers are cumulative shares. */
  static final int HITS = 2;

  /** One hit with the fan's chance, else none. The numbers are cumulative shares. */
  static final int ONE = 4;

  /** Added to a kind whose arcs have equal shares. */
  static final int EVEN = 1;

  static final int KIND_BITS = 3;

  private LiveArcSampler() {}

  /**
   * Adds the people at the far end of the live arcs of some fans to {@code out}, some of them
   * twice.
   *
   * @param stream where the random numbers start
   */
  public static void sample(int[] data, int from, int to, long stream, IntArrayList out) {
    long state = stream;
    for (int at = from; at < to; ) {
      int size = data[at] >>> KIND_BITS;
      int kind = data[at] & (HITS | ONE);
      boolean even = (data[at] & EVEN) != 0;
      int chance = data[at + 1];
      int people = at + 2;
      at = people + (even ? size : 2 * size);
      if (kind == COINS) {
        for (int arc = people; arc < people + size; arc++) {
          state += KeyedRandom.STEP;
          if (KeyedRandom.roll(KeyedRandom.mix(state)) < data[arc + size]) {
            out.add(data[arc]);
          }
        }
        continue;
      }
      state += KeyedRandom.STEP;
      long bits = KeyedRandom.mix(state);
      if (kind == ONE) {
        if (KeyedRandom.roll(bits) < chance) {
          out.add(pick(data, people, size, even, bits));
        }
        continue;
      }
      for (long product = KeyedRandom.roll(bits); product >= chance; ) {
        out.add(pick(data, people, size, even, bits));
        state += KeyedRandom.STEP;
        bits = KeyedRandom.mix(state);
        product = product * KeyedRandom.roll(bits) / KeyedRandom.CERTAIN;
      }
    }
  }

  /** Picks by the low bits, which {@link KeyedRandom#roll} leaves alone. */
  private static int pick(int[] data, int people, int size, boolean even, long bits) {
    if (even) {
      return data[people + (int) (((bits & 0xFFFFFFFFL) * size) >>> 32)];
    }
    int share = (int) bits & (KeyedRandom.CERTAIN - 1);
    int low = people + size;
    for (int left = size; left > 1; left -= left >>> 1) {
      int middle = low + (left >>> 1);
      low = data[middle - 1] <= share ? middle : low;
    }
    return data[low - size];
  }
}
