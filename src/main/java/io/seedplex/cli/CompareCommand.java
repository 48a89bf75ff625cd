package io.seedplex.cli;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.events.CommandParser;
import io.seedplex.experiments.ComparedAlgorithm;
import io.seedplex.experiments.Comparison;
import io.seedplex.experiments.ComparisonPage;
import io.seedplex.experiments.ComparisonPlan;
import io.seedplex.experiments.TimedEngine;
import io.seedplex.graph.Fit;
import io.seedplex.graph.Multiplex;
import io.seedplex.report.HtmlReport;
import io.seedplex.report.StrengthNotes;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
    name = "compare",
    description = "Run several algorithms on files, and write CSV and a report with plots.")
final class CompareCommand extends Subcommand {
  @Mixin MethodFlags method = new MethodFlags();
  @Mixin InputFlags input = new InputFlags();
  @Mixin LocalEngineFlags local = new LocalEngineFlags();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "A new or empty folder for the report. Default: comparison.")
  Path dir = Path.of("comparison");

  @Option(
      names = {"-k", "--seed-counts"},
      paramLabel = "N",
      split = ",",
      description = "The numbers of seeds to try. Default: 1,5,10,20,50.")
  @Nullable List<Integer> seedCounts;

  @Option(
      names = "--algorithms",
      paramLabel = "NAME",
      split = ",",
      description = "Any of isf, ksn (as in the paper), ksn-full, es and bsn. Default: all.")
  @Nullable List<String> algorithms;

  @Option(
      names = "--worlds",
      paramLabel = "N",
      description = "The number of simulated cascades that evaluate the seeds. Default: 1000.")
  int worlds = 1000;

  @Override
  void run() {
    TimedEngine engine = local.timedEngine(err());
    ComparisonPlan plan = plan();
    Multiplex multiplex = input.read(err(), engine.threads());
    if (method.asOf == null
        && multiplex.layers().stream().anyMatch(layer -> layer.definition().ageing().usesTime())) {
      // Fix the time, so that edges have faded and expired alike in every run.
      plan.shared().put("asOf", Instant.now().truncatedTo(ChronoUnit.SECONDS).toString());
    }
    HtmlReport report = new HtmlReport(dir, "Seeding algorithms side by side");
    Fit learned = local.learnIfNeeded(multiplex, CommandParser.parse(plan.shared()), err());
    if (learned != null) {
      multiplex = multiplex.withFit(learned);
      Terminal.warn(learned.report().warnings(), err());
      ComparisonPage.addWarnings(report, learned.report().warnings());
    }
    Comparison comparison = Comparison.run(engine, multiplex, plan);
    ComparisonPage.fill(report, comparison);
    print(comparison);
    err().println("Wrote " + Terminal.escape(report.save().toString()));
  }

  private ComparisonPlan plan() {
    ObjectNode shared = method.json();
    shared.put("randomSeed", shared.path("randomSeed").asLong());
    return new ComparisonPlan(
        algorithms == null
            ? List.of(ComparedAlgorithm.values())
            : algorithms.stream().map(ComparedAlgorithm::parse).toList(),
        requireNonNullElse(seedCounts, List.of(1, 5, 10, 20, 50)),
        shared,
        worlds);
  }

  private void print(Comparison comparison) {
    List<List<String>> rows =
        comparison.bySeedCount(
            TextTable::count, row -> String.format(Locale.ROOT, "%,.1f", row.reach()));
    TextTable table = new TextTable("r".repeat(rows.get(0).size()));
    rows.forEach(row -> table.row(row.toArray(String[]::new)));
    table.print(out());
    StrengthNotes.of(comparison.layers()).forEach(note -> out().println(Terminal.escape(note)));
    Terminal.warn(comparison.warnings(), err());
  }
}
