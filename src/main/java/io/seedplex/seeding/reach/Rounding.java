package io.seedplex.seeding.reach;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.List;

/** Rounds published numbers to the digits that mean something beside a {@code total}. */
public record Rounding(double total) {
  /** Four digits, rounded down so that a bound stays one. */
  public static double ratio(double ratio) {
    return BigDecimal.valueOf(ratio).round(new MathContext(4, RoundingMode.DOWN)).doubleValue();
  }

  public double round(double value) {
    double scale = total < 10 ? 1000 : total < 1000 ? 100 : 10;
    return Math.round(value * scale) / scale;
  }

  /** Rounds the running sum, so that the parts still add up to the rounded whole. */
  public List<Double> parts(double[] values, int length) {
    List<Double> parts = new ArrayList<>();
    double sum = 0;
    for (int i = 0; i < length; i++) {
      double before = round(Math.min(total, sum));
      sum += values[i];
      // The last part takes whatever lies beyond it.
      parts.add(round(round(i == length - 1 ? total : Math.min(total, sum)) - before));
    }
    return parts;
  }
}
