package io.seedplex.experiments;

import io.seedplex.files.ResultCsv;
import io.seedplex.model.Result;
import io.seedplex.report.HtmlReport;
import io.seedplex.report.LinePlot;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Puts a comparison into a report. */
public final class ComparisonPage {
  static final String TIME_AXIS = "Processor seconds";
  private static final int SEEDS_SHOWN = 10;

  private final HtmlReport report;
  private final Comparison comparison;
  private final ComparisonPlan plan;

  private ComparisonPage(HtmlReport report, Comparison comparison) {
    this.report = report;
    this.comparison = comparison;
    plan = comparison.plan();
  }

  /** A report of one comparison, down to the seeds. */
  public static void fill(HtmlReport report, Comparison comparison) {
    ComparisonPage page = new ComparisonPage(report, comparison);
    report.paragraph(key());
    page.figures("", "");
    report.file("comparison.csv", ComparisonCsv.of(comparison));
    page.layers();
    page.seeds();
  }

  /**
   * One comparison among others. {@code name} starts its files' names, and {@code title} ends its
   * plots'.
   */
  static void addTo(HtmlReport report, Comparison comparison, String name, String title) {
    new ComparisonPage(report, comparison).figures(name + "-", ": " + title);
    report.file(name + ".csv", ComparisonCsv.of(comparison));
  }

  static String key() {
    return "ISF is greedy over the whole multiplex. KSN chooses inside each layer and shares out the seeds by a"
        + " knapsack, as Kuhnle et al. define it; KSN full also chooses across layers. ES gives each layer"
        + " as many seeds, and BSN gives them all to the best one. Times are processor time until the seeds"
        + " are fixed, from one run each.";
  }

  private void figures(String prefix, String suffix) {
    Result.Snapshot graph = comparison.snapshot();
    report.paragraph(
        String.format(
            Locale.ROOT,
            "People: %,d. Overlapping: %,d. Edges: %,d. All seeds are judged on the same %,d cascades, which had"
                + " no part in choosing them. Every command has %s.",
            graph.people(),
            graph.overlapping(),
            graph.edges(),
            plan.worlds(),
            plan.shared()));
    report.plot(
        prefix + "reach", lines("Reach" + suffix, "People reached", ComparisonRow::reach).svg());
    report.plot(
        prefix + "time",
        lines("Running time" + suffix, TIME_AXIS, ComparisonRow::cpuSeconds).logarithmicSvg());
    report.plot(prefix + "seeds-by-layer", LayerPlot.ofSeeds(comparison));
    report.plot(prefix + "reach-by-layer", LayerPlot.ofReach(comparison));
    List<List<String>> rows = new ArrayList<>();
    rows.add(row("Seeds", ComparedAlgorithm::label));
    for (int seeds : plan.seedCounts()) {
      rows.add(
          row(
              Integer.toString(seeds),
              algorithm -> interval(comparison.of(algorithm, seeds).judged().reach())));
    }
    report.table("Reach, with its 99% interval", true, rows);
    comparison.warnings().forEach(warning -> report.paragraph("Warning: " + warning + "."));
  }

  private LinePlot lines(String title, String upward, ToDoubleFunction<ComparisonRow> measure) {
    LinePlot plot = new LinePlot(title, "Seeds", upward);
    for (ComparedAlgorithm algorithm : plan.contenders()) {
      plot.add(
          algorithm.label(),
          algorithm.ordinal(),
          plan.seedCounts(),
          seeds -> seeds,
          seeds -> measure.applyAsDouble(comparison.of(algorithm, seeds)));
    }
    return plot;
  }

  private void layers() {
    report.section("Layers");
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Layer", "Model", "Accounts", "Edges"));
    for (Result.LayerReach layer : comparison.layers()) {
      rows.add(
          List.of(
              layer.layer(),
              layer.model(),
              String.format(Locale.ROOT, "%,d", layer.accounts()),
              String.format(Locale.ROOT, "%,d", layer.edges())));
    }
    report.table("Fingerprint " + comparison.snapshot().fingerprint(), true, rows);
  }

  private void seeds() {
    report.section("Seeds");
    List<List<String>> rows = new ArrayList<>();
    rows.add(row("Rank", ComparedAlgorithm::label));
    int shown = Math.min(SEEDS_SHOWN, comparison.mostChosen());
    IntStream.range(0, shown)
        .forEach(
            rank -> rows.add(row(Integer.toString(rank + 1), algorithm -> seed(algorithm, rank))));
    report.table("The first %d of %d".formatted(shown, comparison.mostChosen()), false, rows);
    for (ComparisonRow outcome : comparison.largest()) {
      report.file("seeds-" + outcome.algorithm().word() + ".csv", ResultCsv.of(outcome.judged()));
    }
  }

  private String seed(ComparedAlgorithm algorithm, int rank) {
    return comparison.of(algorithm, plan.mostSeeds()).judged().seeds().stream()
        .skip(rank)
        .limit(1)
        .flatMap(seed -> seed.accounts().stream())
        .map(account -> account.layer() + ":" + account.id())
        .collect(Collectors.joining(", "));
  }

  private List<String> row(String first, Function<ComparedAlgorithm, String> cell) {
    return Stream.concat(Stream.of(first), plan.contenders().stream().map(cell)).toList();
  }

  private static String interval(Result.Reach reach) {
    return String.format(
        Locale.ROOT, "%,.1f\u00a0±\u00a0%,.1f", reach.expected(), (reach.high() - reach.low()) / 2);
  }
}
