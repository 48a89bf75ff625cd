package io.seedplex.report;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One axis of a plot: a linear or logarithmic scale whose first and last ticks are round numbers.
 */
public record Axis(List<Double> ticks, boolean logarithmic) {
  private static final int MAX_STEPS = 6;

  /**
   * An axis from 0 to at least {@code max}, in steps of 1, 2 or 5 times a power of ten. With {@code
   * wholeTicks}, every tick is a whole number.
   */
  public static Axis linear(double max, boolean wholeTicks) {
    double minStep = Math.max(wholeTicks ? 1 : 1e-3, max / MAX_STEPS);
    double decade = Math.pow(10, Math.floor(Math.log10(minStep)));
    double step =
        decade * IntStream.of(1, 2, 5).filter(m -> m * decade >= minStep).findFirst().orElse(10);
    int steps = Math.max(1, (int) Math.ceil(max / step));
    return new Axis(IntStream.rangeClosed(0, steps).mapToObj(i -> i * step).toList(), false);
  }

  /** An axis with a tick at each power of ten, which covers {@code min} to {@code max}. */
  static Axis logarithmic(double min, double max) {
    int from = (int) Math.floor(Math.log10(min));
    int to = Math.max(from + 1, (int) Math.ceil(Math.log10(max)));
    return new Axis(IntStream.rangeClosed(from, to).mapToObj(i -> Math.pow(10, i)).toList(), true);
  }

  /** The position of a value along the axis, from 0 at the first tick to 1 at the last. */
  double position(double value) {
    double first = scaled(ticks.get(0));
    return (scaled(value) - first) / (scaled(ticks.get(ticks.size() - 1)) - first);
  }

  /** A tick's label, in which 50,000 is "50k" and 2,000,000 is "2M". */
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
