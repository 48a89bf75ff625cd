package io.seedplex.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.IntStream;

/** A scale with round ticks at both ends. */
public record Axis(List<Double> ticks, boolean logarithmic) {
  private static final int STEPS = 6;

  /** From 0. With {@code whole}, ticks are whole numbers. */
  public static Axis linear(double most, boolean whole) {
    double rough = Math.max(whole ? 1 : 1e-3, most / STEPS);
    double decade = Math.pow(10, Math.floor(Math.log10(rough)));
    double step =
        decade * IntStream.of(1, 2, 5).filter(m -> m * decade >= rough).findFirst().orElse(10);
    int steps = Math.max(1, (int) Math.ceil(most / step));
    return new Axis(IntStream.rangeClosed(0, steps).mapToObj(i -> i * step).toList(), false);
  }

  /** In powers of ten. */
  static Axis logarithmic(double least, double most) {
    int from = (int) Math.floor(Math.log10(least));
    int to = Math.max(from + 1, (int) Math.ceil(Math.log10(most)));
    return new Axis(IntStream.rangeClosed(from, to).mapToObj(i -> Math.pow(10, i)).toList(), true);
  }

  /** Where a value lies, from 0 at the first tick to 1 at the last. */
  double place(double value) {
    double first = scaled(ticks.get(0));
    return (scaled(value) - first) / (scaled(ticks.get(ticks.size() - 1)) - first);
  }

  static String label(double tick) {
    if (tick >= 10_000) {
      return tick >= 1e6 ? label(tick / 1e6) + "M" : label(tick / 1e3) + "k";
    }
    return new BigDecimal(tick, new MathContext(4)).stripTrailingZeros().toPlainString();
  }

  private double scaled(double value) {
    return logarithmic ? Math.log(value) : value;
  }
}
