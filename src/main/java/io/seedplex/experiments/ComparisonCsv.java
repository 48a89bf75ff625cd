package io.seedplex.experiments;

import io.seedplex.model.Result;
import java.util.Locale;
import java.util.SortedMap;

/** Comparisons as CSV, with a row for each contender and seed count. */
final class ComparisonCsv {
  private static final String HEADER =
      "algorithm,seeds,reach,low,high,cpu_seconds,wall_seconds,overlapping_seeds,overlapping_reach";

  private ComparisonCsv() {}

  /** With two more columns for each layer. */
  static String of(Comparison comparison) {
    StringBuilder csv = new StringBuilder(HEADER);
    for (Result.LayerReach layer : comparison.layers()) {
      // After a prefix, no spreadsheet takes a layer's name for a formula.
      String name = layer.layer().replace("\"", "\"\"");
      csv.append(",\"seeds:").append(name).append("\",\"reach:").append(name).append('"');
    }
    csv.append("\r\n");
    for (ComparisonRow outcome : comparison.outcomes()) {
      csv.append(cells(outcome));
      for (Result.LayerReach layer : outcome.judged().layers()) {
        csv.append(String.format(Locale.ROOT, ",%d,%.2f", layer.seeds(), layer.reach()));
      }
      csv.append("\r\n");
    }
    return csv.toString();
  }

  /** With a first column for the quantity that a sweep varies. */
  static String of(String varied, SortedMap<Integer, Comparison> sweep) {
    StringBuilder csv = new StringBuilder(varied + ",people," + HEADER + "\r\n");
    sweep.forEach(
        (value, comparison) -> {
          for (ComparisonRow outcome : comparison.outcomes()) {
            csv.append(
                value + "," + comparison.snapshot().people() + "," + cells(outcome) + "\r\n");
          }
        });
    return csv.toString();
  }

  private static String cells(ComparisonRow outcome) {
    Result.Reach reach = outcome.judged().reach();
    boolean known =
        outcome.amongOverlapping() != null || outcome.judged().snapshot().overlapping() == 0;
    return String.format(
        Locale.ROOT,
        "%s,%d,%.2f,%.2f,%.2f,%.3f,%.3f,%d,%s",
        outcome.algorithm().word(),
        outcome.seedCount(),
        reach.expected(),
        reach.low(),
        reach.high(),
        outcome.cpuSeconds(),
        outcome.wallSeconds(),
        outcome.overlappingSeeds(),
        known ? String.format(Locale.ROOT, "%.2f", outcome.overlappingReach()) : "");
  }
}
