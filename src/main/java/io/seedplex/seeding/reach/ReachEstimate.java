package io.seedplex.seeding.reach;

import io.seedplex.diffusion.forward.CascadeCounts;
import java.util.Arrays;

/**
 * What a {@link ReachEstimator} found, in people of the audience.
 *
 * @param exact whether every cascade is the same
 */
public record ReachEstimate(CascadeCounts counts, boolean exact) {
  /** Of {@link #margin}. */
  public static final double CONFIDENCE = 0.99;

  static final double DEVIATIONS = 2.576;

  public int worlds() {
    return counts.reached().length;
  }

  public double mean() {
    return meanOfFirst(worlds());
  }

  double meanOfFirst(int worlds) {
    return Arrays.stream(counts.reached(), 0, worlds).average().orElse(0);
  }

  /** Half the width of the normal confidence interval; infinite from one random cascade. */
  double margin() {
    if (worlds() == 1) {
      return exact ? 0 : Double.POSITIVE_INFINITY;
    }
    double mean = mean();
    double squares =
        Arrays.stream(counts.reached()).mapToDouble(x -> (x - mean) * (x - mean)).sum();
    return DEVIATIONS * Math.sqrt(squares / (worlds() - 1) / worlds());
  }

  /** A proven lower bound, which needs no normal distribution. */
  double lower() {
    return exact ? mean() : TailBounds.lower(counts.reached());
  }

  /** The part of the mean that falls to one rank or round. */
  public double step(int index) {
    return index < counts.steps().length ? (double) counts.steps()[index] / worlds() : 0;
  }

  double layer(int index) {
    return (double) counts.layers()[index] / worlds();
  }
}
