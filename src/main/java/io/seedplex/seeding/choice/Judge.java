package io.seedplex.seeding.choice;

import io.seedplex.diffusion.spread.Spread;
import io.seedplex.diffusion.spread.Tally;
import io.seedplex.diffusion.spread.Trial;
import java.util.List;

/**
 * Estimates the reach of seeds by running cascades forward, which works for every model. All seeds
 * meet the same row of worlds, so their differences are sharper than the estimates themselves.
 */
public record Judge(Spread spread, Goal goal, long key) {
  /** The margin of a close estimate, over its mean. */
  static final double CLOSE = 0.009;

  private static final int CLOSE_WORLDS = 64;
  private static final int CLOSE_EFFORT = 1 << 14;
  private static final int MOST_WORLDS = 1 << 20;
  private static final long MOST_WORK = 1L << 27;

  /** To within about 1%. */
  public Estimate closely(int[] seeds, Trial.View view) {
    return closely(seeds, view, begin(seeds, view));
  }

  /** Goes on from {@link #begin}. */
  Estimate closely(int[] seeds, Trial.View view, Estimate begun) {
    return refine(begun, trial(seeds, view), CLOSE_EFFORT, CLOSE);
  }

  /** The first worlds of a close estimate, which show how many it needs. */
  Estimate begin(int[] seeds, Trial.View view) {
    return inWorlds(seeds, view, CLOSE_WORLDS);
  }

  /** The activations that are left of a close estimate, by what its first worlds show. */
  static double workLeft(Estimate begun) {
    return begun.tally().work() * (growth(begun, CLOSE_EFFORT, CLOSE) - 1);
  }

  /** The activations that a close estimate takes, if every cascade has this size. */
  static double leastWork(double size) {
    return Math.max(CLOSE_WORLDS * size, CLOSE_EFFORT * Math.sqrt(size));
  }

  /** To within about 2%. */
  public Estimate roughly(int[] seeds, Trial.View view) {
    return estimate(seeds, view, 32, 1 << 11, 0.02);
  }

  /** In the first {@code count} worlds. */
  Estimate inWorlds(int[] seeds, Trial.View view, int count) {
    boolean exact = !spread.traits().random();
    return new Estimate(spread.simulate(trial(seeds, view), 0, exact ? 1 : count), exact);
  }

  /**
   * The share of {@code whole}, the reach in the first worlds, that needs a step between layers.
   */
  double crossingShare(int[] seeds, int worlds, double whole) {
    return whole == 0 ? 0 : 1 - inWorlds(seeds, Trial.View.NO_CROSSING, worlds).mean() / whole;
  }

  /** Which of some choices reaches the most beside the forced people; the first of equals. */
  public int best(List<int[]> rivals) {
    if (rivals.size() == 1) {
      return 0;
    }
    Estimate first = estimate(goal.seeds(rivals.get(0)), Trial.View.TOTAL, 32, 1 << 12, 0.015);
    int best = 0;
    double most = first.mean();
    for (int rival = 1; rival < rivals.size(); rival++) {
      double reach =
          inWorlds(goal.seeds(rivals.get(rival)), Trial.View.TOTAL, first.worlds()).mean();
      if (reach > most) {
        best = rival;
        most = reach;
      }
    }
    return best;
  }

  private Estimate estimate(
      int[] seeds, Trial.View view, int leastWorlds, int effort, double precision) {
    return refine(inWorlds(seeds, view, leastWorlds), trial(seeds, view), effort, precision);
  }

  private Estimate refine(Estimate begun, Trial trial, int effort, double precision) {
    Estimate estimate = begun;
    while (true) {
      int worlds = estimate.worlds();
      int wanted = (int) (worlds * growth(estimate, effort, precision));
      if (wanted == worlds) {
        return estimate;
      }
      Tally rest = spread.simulate(trial, worlds, wanted);
      estimate = new Estimate(Tally.join(List.of(estimate.tally(), rest)), false);
    }
  }

  /**
   * By what factor the worlds must grow for a margin that is {@code precision} of the mean; 1 if
   * they will do. Small cascades are cheap and may hide rare large ones, so there are at least
   * {@code effort} over the square root of their size.
   */
  private static double growth(Estimate estimate, int effort, double precision) {
    int worlds = estimate.worlds();
    double work = (double) estimate.tally().work();
    if (estimate.exact() || work == 0) {
      return 1;
    }
    double excess = estimate.margin() / (precision * Math.max(1, estimate.mean()));
    double factor = Math.max(excess * excess, effort / Math.sqrt(work / worlds) / worlds);
    double allowed = Math.min((double) MOST_WORLDS / worlds, MOST_WORK / work);
    return factor <= 1 || allowed < 1.1 ? 1 : Math.min(1.15 * factor, allowed);
  }

  private Trial trial(int[] seeds, Trial.View view) {
    return new Trial(key, seeds, goal.audience(), goal.hops(), view);
  }
}
