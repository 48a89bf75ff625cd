package io.seedplex.seeding.reach;

import io.seedplex.diffusion.forward.CascadeCounts;
import io.seedplex.diffusion.forward.CascadeRequest;
import io.seedplex.diffusion.forward.CascadeRequest.Breakdown;
import io.seedplex.diffusion.sampling.Sampler;
import io.seedplex.seeding.constraints.Constraints;
import io.seedplex.tuning.ReachTuning;
import java.util.List;

/**
 * An estimator of the reach of given seeds by Monte Carlo simulation, which works for every model.
 * All seeds are tried under the same random draws (common random numbers), so the difference
 * between two estimates is more precise than either of them. {@link ReachTuning} explains the
 * settings of an estimate.
 */
public record ReachEstimator(Sampler sampler, Constraints constraints, long key) {

  /** Estimates reach to within about 1%. */
  public ReachEstimate precise(int[] seeds, Breakdown breakdown) {
    return makePrecise(simulate(seeds, breakdown, ReachTuning.PRECISE_SIMULATIONS));
  }

  /** Adds simulations to an estimate of reach until it is accurate to about 1%. */
  ReachEstimate makePrecise(ReachEstimate first) {
    return refine(first, ReachTuning.PRECISE_EFFORT, ReachTuning.PRECISE_MARGIN);
  }

  /**
   * Predicts the work left for {@link #makePrecise}, as the people that its simulations would
   * activate.
   */
  static double activationsLeft(ReachEstimate first) {
    double growth = growth(first, ReachTuning.PRECISE_EFFORT, ReachTuning.PRECISE_MARGIN);
    return first.counts().activations() * (growth - 1);
  }

  /**
   * Returns the work of a {@link #precise} estimate, as the people activated in all its
   * simulations, if every cascade activates {@code size} people.
   */
  static double minActivations(double size) {
    double forEffort = ReachTuning.PRECISE_EFFORT * Math.sqrt(size);
    return Math.max(ReachTuning.PRECISE_SIMULATIONS * size, forEffort);
  }

  /**
   * Returns what each seed adds to those before it, with the total's 99% margin as a share of it.
   */
  public double[] gains(int[] seeds, double margin) {
    ReachEstimate first = simulate(seeds, Breakdown.RANKS, ReachTuning.PRECISE_SIMULATIONS);
    return refine(first, ReachTuning.PRECISE_EFFORT, margin).gainsOfLast(seeds.length);
  }

  /** Estimates reach to within about 2%. */
  public ReachEstimate rough(int[] seeds, Breakdown breakdown) {
    ReachEstimate first = simulate(seeds, breakdown, ReachTuning.ROUGH_SIMULATIONS);
    return refine(first, ReachTuning.ROUGH_EFFORT, ReachTuning.ROUGH_MARGIN);
  }

  /** Estimates reach from the first {@code count} simulations, or from one if all are the same. */
  public ReachEstimate simulate(int[] seeds, Breakdown breakdown, int count) {
    var request =
        new CascadeRequest(key, seeds, constraints.audience(), constraints.hops(), breakdown);
    boolean exact = !sampler.traits().random();
    return new ReachEstimate(request, sampler.simulate(request, 0, exact ? 1 : count), exact);
  }

  /** Returns the mean reach in the first {@code count} simulations. */
  public double meanReach(int[] seeds, int count) {
    return simulate(seeds, Breakdown.TOTAL, count).mean();
  }

  /**
   * Returns the share of {@code reach} that is lost if influence cannot cross between layers.
   * {@code reach} must be the mean of the first {@code count} simulations.
   */
  double crossingShare(int[] seeds, int count, double reach) {
    return reach == 0 ? 0 : 1 - simulate(seeds, Breakdown.NO_CROSSING, count).mean() / reach;
  }

  /**
   * Returns the index of the list of seeds that reaches the most together with the people in the
   * command's {@code include}. Ties go to the earliest.
   */
  public int best(List<int[]> proposals) {
    if (proposals.size() == 1) {
      return 0;
    }
    int[] firstSeeds = constraints.seeds(proposals.get(0));
    ReachEstimate first = simulate(firstSeeds, Breakdown.TOTAL, ReachTuning.ROUGH_SIMULATIONS);
    first = refine(first, ReachTuning.COMPARISON_EFFORT, ReachTuning.COMPARISON_MARGIN);
    int best = 0;
    double bestReach = first.mean();
    for (int i = 1; i < proposals.size(); i++) {
      double reach = meanReach(constraints.seeds(proposals.get(i)), first.simulations());
      if (reach > bestReach) {
        best = i;
        bestReach = reach;
      }
    }
    return best;
  }

  private ReachEstimate refine(ReachEstimate first, int effort, double margin) {
    ReachEstimate estimate = first;
    while (true) {
      int done = estimate.simulations();
      int wanted = (int) (done * growth(estimate, effort, margin));
      if (wanted == done) {
        return estimate;
      }
      CascadeCounts more = sampler.simulate(first.request(), done, wanted);
      CascadeCounts all = CascadeCounts.join(List.of(estimate.counts(), more));
      estimate = new ReachEstimate(first.request(), all, false);
    }
  }

  /**
   * Returns the factor by which the simulations must grow until the confidence interval's
   * half-width is {@code margin} times the mean, or 1 if there are enough. Small cascades are cheap
   * and may hide rare large ones, so the simulations must also number at least {@code effort}
   * divided by the square root of the mean cascade size.
   */
  private static double growth(ReachEstimate estimate, int effort, double margin) {
    double done = estimate.simulations();
    double activations = (double) estimate.counts().activations();
    if (estimate.exact() || activations == 0) {
      return 1;
    }
    double excess = estimate.margin() / (margin * Math.max(1, estimate.mean()));
    double needed = Math.max(excess * excess, effort / Math.sqrt(activations / done) / done);
    double allowed =
        Math.min(ReachTuning.MAX_SIMULATIONS / done, ReachTuning.MAX_ACTIVATIONS / activations);
    boolean enough = needed <= 1 || allowed < ReachTuning.MIN_GROWTH;
    return enough ? 1 : Math.min(ReachTuning.OVERSHOOT * needed, allowed);
  }
}
