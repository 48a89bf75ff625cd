package io.seedplex.seeding.reach;

import io.seedplex.diffusion.forward.CascadeRequest.Breakdown;
import io.seedplex.tuning.ReachTuning;
import org.jspecify.annotations.Nullable;

/**
 * An evaluation of seeds by simulated cascades, which works for every model.
 *
 * @param estimate the reach of the seeds, broken down by seed
 */
public record CascadeEvaluation(ReachEstimator estimator, ReachEstimate estimate)
    implements SeedEvaluation {

  /**
   * Evaluates seeds. If {@code simulations} is null, it runs as many as it takes to know the reach
   * to about 1%.
   */
  public static CascadeEvaluation of(
      ReachEstimator estimator, int[] seeds, @Nullable Integer simulations) {
    if (simulations == null) {
      return new CascadeEvaluation(estimator, estimator.precise(seeds, Breakdown.RANKS));
    }
    return new CascadeEvaluation(
        estimator, estimator.simulate(seeds, Breakdown.RANKS, simulations));
  }

  @Override
  public double mean() {
    return estimate.mean();
  }

  @Override
  public double margin() {
    return estimate.margin();
  }

  @Override
  public double lower() {
    return estimate.lower();
  }

  @Override
  public double[] gains() {
    return estimate.gainsOfLast(estimate.seeds().length);
  }

  @Override
  public double[] layers() {
    return estimate.byLayer();
  }

  @Override
  public double crossing() {
    int runs = explanationRuns();
    return mean() * estimator.crossingShare(estimate.seeds(), runs, estimate.meanOfFirst(runs));
  }

  @Override
  public double reachOf(int[] others) {
    return estimator.meanReach(others, explanationRuns());
  }

  /** Returns the mean number of people who activate in each round. */
  public double[] rounds() {
    return estimator.simulate(estimate.seeds(), Breakdown.ROUNDS, estimate.simulations()).parts();
  }

  private int explanationRuns() {
    int share = estimate.simulations() / ReachTuning.EXPLANATION_DIVISOR;
    return Math.min(estimate.simulations(), Math.max(ReachTuning.MIN_EXPLANATION_RUNS, share));
  }
}
