package io.seedplex.backtest;

import io.seedplex.backtest.BacktestReport.Choice;
import io.seedplex.backtest.BacktestReport.Lead;
import io.seedplex.backtest.BacktestReport.Measure;
import io.seedplex.backtest.BacktestReport.Verdict;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * One list's figure under one measure, with what it takes to tell a lead from luck.
 *
 * <p>Adoptions and interactions come in bursts, so their counts vary far more than those of
 * independent events would. The evidence is therefore cut into groups, and the figure is worked out
 * again without each group in turn. The spread of those figures gives its error (the jackknife).
 *
 * @param value NaN if it is not defined, as for a rate without any case
 * @param withoutGroup the value with each of the groups left out; NaN where it would say too little
 * @param events how many adoptions or people lie behind the value
 */
record Score(double value, double[] withoutGroup, double events) {
  static final int GROUPS = 10;

  /** Stands for the group to leave out when all the evidence is to count. */
  static final int NO_GROUP = -1;

  /** The 97.5% quantile of Student's t distribution, with one degree less than there are groups. */
  private static final double STUDENT_T = 2.262;

  /** With fewer events than this behind two scores together, their spread says too little. */
  private static final int MIN_EVENTS = 30;

  /** A count, which {@code countWithout} gives for any group that is left out. */
  static Score ofCount(IntToDoubleFunction countWithout) {
    double count = countWithout.applyAsDouble(NO_GROUP);
    return new Score(count, IntStream.range(0, GROUPS).mapToDouble(countWithout).toArray(), count);
  }

  /** Divides this count by another. A rate over few cases gets no error, and so no verdict. */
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

  /** Compares this score with that of another list, whose groups must be the same. */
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
