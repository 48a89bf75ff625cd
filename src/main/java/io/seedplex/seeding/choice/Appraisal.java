package io.seedplex.seeding.choice;

/**
 * What some final seeds reach, by samples that had no part in choosing them. All figures are people
 * of the audience.
 */
public interface Appraisal {
  double mean();

  /** Half the width of the interval at {@link Estimate#CONFIDENCE}. */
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
