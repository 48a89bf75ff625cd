package io.seedplex.experiments;

import io.seedplex.model.Result;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;

/** The CSV form of comparisons, with a row for each algorithm and seed count. */
final class ComparisonCsv {
  private static final String HEADER =
      "algorithm,seeds,reach,low,high,cpu_seconds,wall_seconds,overlapping_seeds,overlapping_reach";

  private ComparisonCsv() {}

  /**
   * One comparison. After the common columns, each layer has a column for its seeds and one for its
   * reach.
   */
  static String of(Comparison comparison) {
    StringBuilder csv = new StringBuilder(HEADER);
    for (Result.LayerReach layer : comparison.layers()) {
      // The prefix keeps a spreadsheet from running a layer's name as a formula.
      String name = layer.layer().replace("\"", "\"\"");
      csv.append(",\"seeds:").append(name).append("\",\"reach:").append(name).append('"');
    }
    csv.append("\r\n");
    for (ComparisonRow row : comparison.rows()) {
      csv.append(cells(row));
      for (Result.LayerReach layer : row.evaluation().layers()) {
        csv.append(String.format(Locale.ROOT, ",%d,%.2f", layer.seeds(), layer.reach()));
      }
      csv.append("\r\n");
    }
    return csv.toString();
  }

  /**
   * The comparisons of a sweep. Before the common columns come the value of the parameter and the
   * number of people.
   */
  static String of(String parameter, SortedMap<Integer, Comparison> sweep) {
    StringBuilder csv = new StringBuilder(parameter + ",people," + HEADER + "\r\n");
    for (Map.Entry<Integer, Comparison> point : sweep.entrySet()) {
      String start = point.getKey() + "," + point.getValue().snapshot().people() + ",";
      point.getValue().rows().forEach(row -> csv.append(start + cells(row) + "\r\n"));
    }
    return csv.toString();
  }

  private static String cells(ComparisonRow row) {
    Result.Reach reach = row.evaluation().reach();
    boolean known =
        row.amongOverlapping() != null || row.evaluation().snapshot().overlapping() == 0;
    return String.format(
        Locale.ROOT,
        "%s,%d,%.2f,%.2f,%.2f,%.3f,%.3f,%d,%s",
        row.algorithm().word(),
        row.seedCount(),
        reach.expected(),
        reach.low(),
        reach.high(),
        row.cpuSeconds(),
        row.run().wallSeconds(),
        row.overlappingSeeds(),
        known ? String.format(Locale.ROOT, "%.2f", row.overlappingReach()) : "");
  }
}
