package io.seedplex.seeding.reach;

import it.unimi.dsi.fastutil.ints.Int2IntAVLTreeMap;
import it.unimi.dsi.fastutil.ints.Int2IntMap;
import java.util.Arrays;
import java.util.stream.IntStream;

/** The concentration bounds behind a guarantee. */
public final class TailBounds {
  /** With which a guarantee holds. */
  public static final double CONFIDENCE = 0.999;

  /** Greedy's ratio for a monotone submodular function. */
  public static final double GREEDY_RATIO = 1 - 1 / Math.E;

  /**
   * A guarantee rests on at most four bounds: one from above, and from below the choice's own and
   * those of the two appraisals.
   */
  static final double RISK = (1 - CONFIDENCE) / 4;

  /** A sample may stop at any of its possible sizes, so the risk is shared among them. */
  private static final double EXPONENT = StrictMath.log(SampleSizes.COUNT / RISK);

  private static final int STAKES = 10;

  private TailBounds() {}

  /** On the mean of a sum of independent terms in [0, 1] (Tang et al. 2018, lemma 4.2). */
  public static double lower(double sum) {
    double root = Math.max(0, Math.sqrt(sum + 2 * EXPONENT / 9) - Math.sqrt(EXPONENT / 2));
    return Math.max(0, root * root - EXPONENT / 18);
  }

  /** On the mean of a sum of independent terms in [0, 1] that came to {@code sum} at most. */
  public static double upper(double sum) {
    double root = Math.sqrt(sum + EXPONENT / 2) + Math.sqrt(EXPONENT / 2);
    return root * root;
  }

  /**
   * On the mean of independent counts, with no limit on their size or rule for how many were drawn.
   *
   * <p>Betting a share s of one's wealth on each count x exceeding m multiplies it by 1 − s +
   * s·x/m. If m is the true mean the game is fair, and by Ville's inequality the wealth is unlikely
   * ever to grow large. So every m that would have made some stake rich is ruled out.
   */
  static double lower(int[] counts) {
    Int2IntAVLTreeMap times = new Int2IntAVLTreeMap();
    for (int count : counts) {
      times.addTo(count, 1);
    }
    double ruledOut = 0;
    double possible = Arrays.stream(counts).average().orElse(0);
    for (int halving = 0; halving < 20; halving++) {
      double mean = (ruledOut + possible) / 2;
      if (IntStream.range(0, STAKES).anyMatch(i -> isRich(times, Math.scalb(1.0, -i), mean))) {
        ruledOut = mean;
      } else {
        possible = mean;
      }
    }
    return ruledOut;
  }

  private static boolean isRich(Int2IntMap times, double stake, double mean) {
    double logWealth = 0;
    for (Int2IntMap.Entry count : times.int2IntEntrySet()) {
      logWealth +=
          count.getIntValue() * StrictMath.log(1 - stake + stake * count.getIntKey() / mean);
    }
    return logWealth >= StrictMath.log(STAKES / RISK);
  }
}
