package io.seedplex.seeding.constraints;

import java.util.Arrays;

/**
 * The people whom a solver picked, in order, with the estimates by which it picked them.
 *
 * @param gains the marginal gain of each person, after the included people and the earlier picks
 */
public record RankedSeeds(int[] people, double[] gains) {
  /** Returns the reach that the first {@code count} people add. */
  public double value(int count) {
    return Arrays.stream(gains, 0, Math.min(count, gains.length)).sum();
  }

  public double value() {
    return value(gains.length);
  }
}
