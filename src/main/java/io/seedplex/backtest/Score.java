package io.seedplex.backtest;

import io.seedplex.backtest.BacktestReport.Choice;
import io.seedplex.backtest.BacktestReport.Lead;
import io.seedplex.backtest.BacktestReport.Measure;
import io.seedplex.backtest.BacktestReport.Verdict;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * The score of one list of seeds under one measure, with the figures from which its error is
 * estimated.
 *
 * <p>Adoptions and interactions come in bursts, so their counts vary far more than those of
 * independent events would. The evidence is therefore cut into groups, and the figure is worked out
 * again without each group in turn. The spread of those figures gives its error (the jackknife).
 *
 * @param value NaN if it is not defined, as for a rate whose denominator is 0
 * @param withoutGroup the value with each of the groups left out; NaN for a rate whose denominator
 *     is too small to trust
 * @param events how many adoptions or people lie behind the value
 */
record Score(double value, double[] withoutGroup, double events) {
  static final int GROUPS = 10;

  /** The group number which means that no part of the data is left out. */
  static final int NO_GROUP = -1;

  /** The 97.5% quantile of Student's t distribution, with {@code GROUPS - 1} degrees of freedom. */
  private static final double STUDENT_T = 2.262;

  /**
   * Two scores get no margin of error if fewer adoptions or people than this lie behind them
   * together, since the estimate would be unreliable.
   */
  private static final int MIN_EVENTS = 30;

  /**
   * Returns the score for a count. {@code countWithout} gives the count with one group of the data
   * left out, or the full count for {@link #NO_GROUP}.
   */
  static Score ofCount(IntToDoubleFunction countWithout) {
    double count = countWithout.applyAsDouble(NO_GROUP);
    return new Score(count, IntStream.range(0, GROUPS).mapToDouble(countWithout).toArray(), count);
  }

  /**
   * Divides this count by another. If the divisor is below {@link #MIN_EVENTS}, the rate gets no
   * margin of error, so any comparison of it gets the verdict {@code UNCLEAR}.
   */
  Score per(Score cases) {
    double[] rates = new double[GROUPS];
    Arrays.setAll(
        rates,
        group ->
            cases.value < MIN_EVENTS
                ? Double.NaN
                : withoutGroup[group] / cases.withoutGroup[group]);
    return new Score(value / cases.value, rates, events);
  }

  /**
   * Compares this score with that of another list of seeds. Both errors must have been estimated by
   * leaving out the same groups.
   */
  Lead leadOver(Score other, Choice over, Measure measure) {
    double lead = value - other.value;
    double[] leads = new double[GROUPS];
    Arrays.setAll(leads, group -> withoutGroup[group] - other.withoutGroup[group]);
    double mean = Arrays.stream(leads).sum() / GROUPS;
    double squares = Arrays.stream(leads).map(each -> (each - mean) * (each - mean)).sum();
    double margin = STUDENT_T * Math.sqrt(squares * (GROUPS - 1) / GROUPS);
    if (!Double.isFinite(margin) || events + other.events < MIN_EVENTS) {
      return new Lead(
          over, measure, Double.isFinite(lead) ? round(lead) : null, null, Verdict.UNCLEAR);
    }
    Verdict verdict = lead > margin ? Verdict.WON : -lead > margin ? Verdict.LOST : Verdict.UNCLEAR;
    return new Lead(over, measure, round(lead), round(margin), verdict);
  }

  /** Rounds a figure for the report, to three decimals. */
  static double round(double figure) {
    return Math.round(1000 * figure) / 1000.0;
  }
}
