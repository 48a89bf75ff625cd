package io.seedplex.seeding.reach;

import io.seedplex.diffusion.forward.CascadeRequest;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * An appraisal by running cascades forward, which works for every model.
 *
 * @param estimate of the seeds by rank
 */
public record CascadeEvaluation(ReachEstimator estimator, int[] seeds, ReachEstimate estimate)
    implements SeedEvaluation {
  /** {@code worlds} is null to take as many as the usual precision needs. */
  public static CascadeEvaluation of(
      ReachEstimator estimator, int[] seeds, @Nullable Integer worlds) {
    return new CascadeEvaluation(
        estimator,
        seeds,
        worlds == null
            ? estimator.precise(seeds, CascadeRequest.Breakdown.RANKS)
            : estimator.inWorlds(seeds, CascadeRequest.Breakdown.RANKS, worlds));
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
    return IntStream.range(0, seeds.length).mapToDouble(estimate::step).toArray();
  }

  @Override
  public double[] layers() {
    return IntStream.range(0, estimator.sampler().accountIndex().layerCount())
        .mapToDouble(estimate::layer)
        .toArray();
  }

  @Override
  public double crossing() {
    return mean() * estimator.crossingShare(seeds, fewWorlds(), estimate.meanOfFirst(fewWorlds()));
  }

  @Override
  public double reachOf(int[] others) {
    return estimator.inWorlds(others, CascadeRequest.Breakdown.TOTAL, fewWorlds()).mean();
  }

  /** Those who activate in each round. */
  public double[] rounds() {
    ReachEstimate byRound =
        estimator.inWorlds(seeds, CascadeRequest.Breakdown.ROUNDS, estimate.worlds());
    return IntStream.range(0, byRound.counts().steps().length).mapToDouble(byRound::step).toArray();
  }

  private int fewWorlds() {
    return Math.min(estimate.worlds(), Math.max(16, estimate.worlds() / 8));
  }
}
