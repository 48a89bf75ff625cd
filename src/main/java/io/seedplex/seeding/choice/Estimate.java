package io.seedplex.seeding.choice;

import io.seedplex.diffusion.spread.Tally;
import java.util.Arrays;

/**
 * What a {@link Judge} found, in people of the audience.
 *
 * @param exact whether every cascade is the same
 */
public record Estimate(Tally tally, boolean exact) {
  /** Of {@link #margin}. */
  public static final double CONFIDENCE = 0.99;

  static final double DEVIATIONS = 2.576;

  int worlds() {
    return tally.reached().length;
  }

  double mean() {
    return meanOfFirst(worlds());
  }

  double meanOfFirst(int worlds) {
    return Arrays.stream(tally.reached(), 0, worlds).average().orElse(0);
  }

  /** Half the width of the normal confidence interval; infinite from one random cascade. */
  double margin() {
    if (worlds() == 1) {
      return exact ? 0 : Double.POSITIVE_INFINITY;
    }
    double mean = mean();
    double squares = Arrays.stream(tally.reached()).mapToDouble(x -> (x - mean) * (x - mean)).sum();
    return DEVIATIONS * Math.sqrt(squares / (worlds() - 1) / worlds());
  }

  /** A proven lower bound, which needs no normal distribution. */
  double lower() {
    return exact ? mean() : Bounds.below(tally.reached());
  }

  /** The part of the mean that falls to one rank or round. */
  public double step(int index) {
    return index < tally.steps().length ? (double) tally.steps()[index] / worlds() : 0;
  }

  double layer(int index) {
    return (double) tally.layers()[index] / worlds();
  }
}
