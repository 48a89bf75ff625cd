package io.seedplex.seeding.reach;

import io.seedplex.diffusion.forward.CascadeCounts;
import io.seedplex.diffusion.forward.CascadeRequest;
import io.seedplex.diffusion.sampling.Sampler;
import io.seedplex.seeding.constraints.Constraints;
import java.util.List;

/**
 * Estimates the reach of seeds by running cascades forward, which works for every model. All seeds
 * meet the same row of worlds, so their differences are sharper than the estimates themselves.
 */
public record ReachEstimator(Sampler sampler, Constraints constraints, long key) {
  /** The margin of a close estimate, over its mean. */
  static final double CLOSE = 0.009;

  private static final int CLOSE_WORLDS = 64;
  private static final int CLOSE_EFFORT = 1 << 14;
  private static final int MOST_WORLDS = 1 << 20;
  private static final long MOST_WORK = 1L << 27;

  /** To within about 1%. */
  public ReachEstimate precise(int[] seeds, CascadeRequest.Breakdown breakdown) {
    return precise(seeds, breakdown, begin(seeds, breakdown));
  }

  /** Goes on from {@link #begin}. */
  ReachEstimate precise(int[] seeds, CascadeRequest.Breakdown breakdown, ReachEstimate begun) {
    return refine(begun, request(seeds, breakdown), CLOSE_EFFORT, CLOSE);
  }

  /** The first worlds of a close estimate, which show how many it needs. */
  ReachEstimate begin(int[] seeds, CascadeRequest.Breakdown breakdown) {
    return inWorlds(seeds, breakdown, CLOSE_WORLDS);
  }

  /** The activations that are left of a close estimate, by what its first worlds show. */
  static double workLeft(ReachEstimate begun) {
    return begun.counts().work() * (growth(begun, CLOSE_EFFORT, CLOSE) - 1);
  }

  /** The activations that a close estimate takes, if every cascade has this size. */
  static double leastWork(double size) {
    return Math.max(CLOSE_WORLDS * size, CLOSE_EFFORT * Math.sqrt(size));
  }

  /** To within about 2%. */
  public ReachEstimate rough(int[] seeds, CascadeRequest.Breakdown breakdown) {
    return estimate(seeds, breakdown, 32, 1 << 11, 0.02);
  }

  /** In the first {@code count} worlds. */
  public ReachEstimate inWorlds(int[] seeds, CascadeRequest.Breakdown breakdown, int count) {
    boolean exact = !sampler.traits().random();
    return new ReachEstimate(
        sampler.simulate(request(seeds, breakdown), 0, exact ? 1 : count), exact);
  }

  /**
   * The share of {@code whole}, the reach in the first worlds, that needs a step between layers.
   */
  double crossingShare(int[] seeds, int worlds, double whole) {
    return whole == 0
        ? 0
        : 1 - inWorlds(seeds, CascadeRequest.Breakdown.NO_CROSSING, worlds).mean() / whole;
  }

  /** Which of some choices reaches the most beside the forced people; the first of equals. */
  public int best(List<int[]> rivals) {
    if (rivals.size() == 1) {
      return 0;
    }
    ReachEstimate first =
        estimate(
            constraints.seeds(rivals.get(0)), CascadeRequest.Breakdown.TOTAL, 32, 1 << 12, 0.015);
    int best = 0;
    double most = first.mean();
    for (int rival = 1; rival < rivals.size(); rival++) {
      double reach =
          inWorlds(
                  constraints.seeds(rivals.get(rival)),
                  CascadeRequest.Breakdown.TOTAL,
                  first.worlds())
              .mean();
      if (reach > most) {
        best = rival;
        most = reach;
      }
    }
    return best;
  }

  private ReachEstimate estimate(
      int[] seeds,
      CascadeRequest.Breakdown breakdown,
      int leastWorlds,
      int effort,
      double precision) {
    return refine(
        inWorlds(seeds, breakdown, leastWorlds), request(seeds, breakdown), effort, precision);
  }

  private ReachEstimate refine(
      ReachEstimate begun, CascadeRequest request, int effort, double precision) {
    ReachEstimate estimate = begun;
    while (true) {
      int worlds = estimate.worlds();
      int wanted = (int) (worlds * growth(estimate, effort, precision));
      if (wanted == worlds) {
        return estimate;
      }
      CascadeCounts rest = sampler.simulate(request, worlds, wanted);
      estimate = new ReachEstimate(CascadeCounts.join(List.of(estimate.counts(), rest)), false);
    }
  }

  /**
   * By what factor the worlds must grow for a margin that is {@code precision} of the mean; 1 if
   * they will do. Small cascades are cheap and may hide rare large ones, so there are at least
   * {@code effort} over the square root of their size.
   */
  private static double growth(ReachEstimate estimate, int effort, double precision) {
    int worlds = estimate.worlds();
    double work = (double) estimate.counts().work();
    if (estimate.exact() || work == 0) {
      return 1;
    }
    double excess = estimate.margin() / (precision * Math.max(1, estimate.mean()));
    double factor = Math.max(excess * excess, effort / Math.sqrt(work / worlds) / worlds);
    double allowed = Math.min((double) MOST_WORLDS / worlds, MOST_WORK / work);
    return factor <= 1 || allowed < 1.1 ? 1 : Math.min(1.15 * factor, allowed);
  }

  private CascadeRequest request(int[] seeds, CascadeRequest.Breakdown breakdown) {
    return new CascadeRequest(key, seeds, constraints.audience(), constraints.hops(), breakdown);
  }
}
