package io.seedplex.seeding.constraints;

import java.util.Arrays;
import java.util.List;

/**
 * Chosen people in their order, with the estimates that they were chosen by.
 *
 * @param gains what each adds to the forced people and to those before
 */
public record RankedSeeds(int[] people, double[] gains) {
  /** What the first {@code count} add. */
  public double value(int count) {
    return Arrays.stream(gains, 0, Math.min(count, gains.length)).sum();
  }

  public double value() {
    return value(gains.length);
  }

  /** The first of those that add the most. */
  public static RankedSeeds best(List<RankedSeeds> rivals) {
    return rivals.stream().reduce((a, b) -> b.value() > a.value() ? b : a).orElseThrow();
  }
}
