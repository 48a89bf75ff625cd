package io.seedplex.experiments;

import io.seedplex.files.ResultCsv;
import io.seedplex.model.Result;
import io.seedplex.report.HtmlPage.TableStyle;
import io.seedplex.report.HtmlReport;
import io.seedplex.report.LinePlot;
import io.seedplex.report.StrengthNotes;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The part of an HTML report that presents a comparison, with its plots, tables and CSV files. */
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

  /** Fills a report that has only this comparison, including its layers and the chosen seeds. */
  public static void fill(HtmlReport report, Comparison comparison) {
    ComparisonPage page = new ComparisonPage(report, comparison);
    report.page().paragraph(INTRODUCTION);
    page.addPlots("", "");
    report.file("comparison.csv", ComparisonCsv.of(comparison));
    page.addLayers();
    page.addSeeds();
  }

  /**
   * Adds the plots and data of a comparison to a report that has several. {@code name} is put
   * before its file names, and {@code title} after the titles of its plots.
   */
  static void addTo(HtmlReport report, Comparison comparison, String name, String title) {
    new ComparisonPage(report, comparison).addPlots(name + "-", ": " + title);
    report.file(name + ".csv", ComparisonCsv.of(comparison));
  }

  /** The paragraph that explains the algorithms and the times to the report's reader. */
  static final String INTRODUCTION =
      "ISF is greedy over the whole multiplex. KSN chooses inside each layer and shares out the seeds by a"
          + " knapsack, as Kuhnle et al. define it; KSN full also chooses across layers. ES gives each layer"
          + " as many seeds, and BSN gives them all to the best one. Times are processor time until the seeds"
          + " are fixed, from one run each.";

  private void addPlots(String prefix, String suffix) {
    Result.Snapshot graph = comparison.snapshot();
    report
        .page()
        .paragraph(
            String.format(
                Locale.ROOT,
                "People: %,d. Overlapping: %,d. Edges: %,d. All seeds are evaluated on the same %,d cascades, which had"
                    + " no part in choosing them. Every command has %s.",
                graph.people(),
                graph.overlapping(),
                graph.edges(),
                plan.cascades(),
                plan.shared()));
    StrengthNotes.of(comparison.layers()).forEach(report.page()::paragraph);
    report.plot(
        prefix + "reach", linePlot("Reach" + suffix, "People reached", ComparisonRow::reach).svg());
    report.plot(
        prefix + "time",
        linePlot("Running time" + suffix, TIME_AXIS, ComparisonRow::cpuSeconds).logarithmicSvg());
    report.plot(prefix + "seeds-by-layer", LayerPlot.ofSeeds(comparison));
    report.plot(prefix + "reach-by-layer", LayerPlot.ofReach(comparison));
    List<List<String>> rows = comparison.bySeedCount(Integer::toString, ComparisonPage::interval);
    report.page().table("Reach, with its 99% interval", TableStyle.FIGURES, rows);
    report.page().paragraph(StrengthNotes.INTERVAL);
    addWarnings(report, comparison.warnings());
  }

  public static void addWarnings(HtmlReport report, List<String> warnings) {
    warnings.forEach(warning -> report.page().paragraph("Warning: " + warning + "."));
  }

  private LinePlot linePlot(String title, String yLabel, ToDoubleFunction<ComparisonRow> measure) {
    LinePlot plot = new LinePlot(title, "Seeds", yLabel);
    for (ComparedAlgorithm algorithm : plan.algorithms()) {
      IntToDoubleFunction y = seeds -> measure.applyAsDouble(comparison.row(algorithm, seeds));
      plot.add(algorithm.label(), algorithm.ordinal(), plan.seedCounts(), y);
    }
    return plot;
  }

  private void addLayers() {
    report.page().section("Layers");
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("Layer", "Model", "Strengths", "Accounts", "Edges"));
    for (Result.LayerReach layer : comparison.layers()) {
      String accounts = String.format(Locale.ROOT, "%,d", layer.accounts());
      String edges = String.format(Locale.ROOT, "%,d", layer.edges());
      rows.add(List.of(layer.layer(), layer.model(), layer.strengths().word(), accounts, edges));
    }
    report
        .page()
        .table("Fingerprint " + comparison.snapshot().fingerprint(), TableStyle.FIGURES, rows);
  }

  private void addSeeds() {
    report.page().section("Seeds");
    List<List<String>> rows = new ArrayList<>();
    rows.add(comparison.tableRow("Rank", ComparedAlgorithm::label));
    int shown = Math.min(SEEDS_SHOWN, comparison.maxSeedsChosen());
    for (int rank : IntStream.range(0, shown).toArray()) {
      rows.add(comparison.tableRow(Integer.toString(rank + 1), algorithm -> seed(algorithm, rank)));
    }
    report
        .page()
        .table(
            "The first %d of %d".formatted(shown, comparison.maxSeedsChosen()),
            TableStyle.WORDS,
            rows);
    for (ComparisonRow row : comparison.rowsWithMostSeeds()) {
      report.file("seeds-" + row.algorithm().word() + ".csv", ResultCsv.of(row.evaluation()));
    }
  }

  private String seed(ComparedAlgorithm algorithm, int rank) {
    return comparison.row(algorithm, plan.maxSeedCount()).evaluation().seeds().stream()
        .skip(rank)
        .limit(1)
        .flatMap(seed -> seed.accounts().stream())
        .map(account -> account.layer() + ":" + account.id())
        .collect(Collectors.joining(", "));
  }

  private static String interval(ComparisonRow row) {
    Result.Reach reach = row.evaluation().reach();
    return String.format(
        Locale.ROOT, "%,.1f\u00a0±\u00a0%,.1f", reach.expected(), (reach.high() - reach.low()) / 2);
  }
}
