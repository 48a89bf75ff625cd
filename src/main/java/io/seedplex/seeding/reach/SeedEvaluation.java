package io.seedplex.seeding.reach;

import io.seedplex.diffusion.forward.CascadeRequest;

/**
 * What some final seeds reach, by samples that had no part in choosing them. All figures are people
 * of the audience.
 */
public interface SeedEvaluation {
  /**
   * By sets or by cascades, whichever are less work. Cascades that vary in size take many more than
   * their least, which only their first worlds show, so sets get a second chance then.
   */
  static SeedEvaluation quickest(ReachEstimator estimator, int[] seeds) {
    if (!RrSetEvaluation.suits(estimator, seeds)) {
      return CascadeEvaluation.of(estimator, seeds, null);
    }
    RrSetEvaluation sets = new RrSetEvaluation(estimator, seeds);
    if (sets.finishesBefore(ReachEstimator::leastWork)) {
      return sets;
    }
    ReachEstimate begun = estimator.begin(seeds, CascadeRequest.Breakdown.RANKS);
    return sets.finishesBefore(reach -> ReachEstimator.workLeft(begun))
        ? sets
        : new CascadeEvaluation(
            estimator, seeds, estimator.precise(seeds, CascadeRequest.Breakdown.RANKS, begun));
  }

  double mean();

  /** Half the width of the interval at {@link ReachEstimate#CONFIDENCE}. */
  double margin();

  /** A proven lower bound. */
  double lower();

  /** What each seed adds to those before it. They sum to the mean. */
  double[] gains();

  /** Those with an account in each layer. */
  double[] layers();

  /** Roughly, what is lost if each layer keeps its cascade to itself. */
  double crossing();

  /** Roughly, what other seeds would reach. */
  double reachOf(int[] others);
}
