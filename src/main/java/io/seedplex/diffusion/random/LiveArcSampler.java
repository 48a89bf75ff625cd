package io.seedplex.diffusion.random;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * The sampler of an account's live arcs, which are those that carry influence in one random draw.
 * For weak arcs, its time depends on how many are live and not on how many exist.
 *
 * <p>An arc with probability p is live exactly if a Poisson process of rate −ln(1 − p) hits it at
 * least once. So it draws one Poisson count of hits for a whole group of arcs, and gives each hit
 * to an arc in proportion to the rates. This does the job of geometric skipping (SUBSIM, Guo et al.
 * 2020), but also works for unequal probabilities. It needs no logarithm, because Knuth's product
 * of uniform numbers gives the count.
 *
 * <p>{@link LiveArcEncoder} writes a group as ints: its size and kind, the group's probability, the
 * person at the far end of each arc, and then one number for each arc unless the kind includes
 * {@link #EQUAL}.
 */
public final class LiveArcSampler {
  /**
   * The kind of arc group in which each arc gets its own coin flip, which is quicker for strong
   * arcs. The int stored with each arc is its probability.
   */
  static final int COINS = 0;

  /**
   * The kind of arc group in which a Poisson number of hits each make one arc live. The group
   * stores the probability of no hit, and each arc its cumulative share of the hits.
   */
  static final int POISSON = 2;

  /**
   * The kind of arc group in which at most one arc is live. The group stores the probability that
   * one is, and each arc its cumulative share of that probability.
   */
  static final int AT_MOST_ONE = 4;

  /**
   * A flag that is added to an arc group's kind if all its arcs are equally likely, so that no
   * shares are stored.
   */
  static final int EQUAL = 1;

  static final int KIND_BITS = 3;

  private LiveArcSampler() {}

  /**
   * Draws which arcs carry influence, among the encoded groups of arcs from {@code data[from]} up
   * to {@code data[to]}, and adds the people at their far ends to {@code out}. A person may be
   * added more than once.
   *
   * @param stream the state at which the random numbers start, from {@link KeyedRandom#start}
   */
  public static void sample(int[] data, int from, int to, long stream, IntArrayList out) {
    long state = stream;
    for (int at = from; at < to; ) {
      int size = data[at] >>> KIND_BITS;
      int kind = data[at] & (POISSON | AT_MOST_ONE);
      boolean equal = (data[at] & EQUAL) != 0;
      int chance = data[at + 1];
      int people = at + 2;
      at = people + (equal ? size : 2 * size);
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
      if (kind == AT_MOST_ONE) {
        if (KeyedRandom.roll(bits) < chance) {
          out.add(pick(data, people, size, equal, bits));
        }
        continue;
      }
      for (long product = KeyedRandom.roll(bits); product >= chance; ) {
        out.add(pick(data, people, size, equal, bits));
        state += KeyedRandom.STEP;
        bits = KeyedRandom.mix(state);
        product = product * KeyedRandom.roll(bits) / KeyedRandom.CERTAIN;
      }
    }
  }

  /**
   * Picks one arc of a group at random, by binary search among the arcs' cumulative shares, and
   * returns the person at its far end. It uses the low random bits, which {@link KeyedRandom#roll}
   * does not.
   */
  private static int pick(int[] data, int people, int size, boolean equal, long bits) {
    if (equal) {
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
