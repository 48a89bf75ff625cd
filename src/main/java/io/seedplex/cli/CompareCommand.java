package io.seedplex.cli;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.experiments.ComparedAlgorithm;
import io.seedplex.experiments.Comparison;
import io.seedplex.experiments.ComparisonPage;
import io.seedplex.experiments.ComparisonPlan;
import io.seedplex.experiments.TimedEngine;
import io.seedplex.graph.Multiplex;
import io.seedplex.report.HtmlReport;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
    name = "compare",
    description =
        "Run the algorithms side by side on files, and write CSV and a report with plots.")
final class CompareCommand extends Subcommand {
  @Mixin MethodFlags method = new MethodFlags();
  @Mixin InputFlags input = new InputFlags();
  @Mixin LocalEngineFlags job = new LocalEngineFlags();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "A new or empty folder. Default: comparison.")
  Path dir = Path.of("comparison");

  @Option(
      names = {"-k", "--seed-counts"},
      paramLabel = "N",
      split = ",",
      description = "How many people to seed. Default: 1,5,10,20,50.")
  @Nullable List<Integer> seedCounts;

  @Option(
      names = "--algorithms",
      paramLabel = "NAME",
      split = ",",
      description = "Of isf, ksn (as in the paper), ksn-full, es and bsn. Default: all.")
  @Nullable List<String> algorithms;

  @Option(
      names = "--worlds",
      paramLabel = "N",
      description = "Cascades on which all seeds are judged. Default: 1000.")
  int worlds = 1000;

  @Override
  void run() {
    TimedEngine engine = job.engine(err());
    ComparisonPlan plan = plan();
    Multiplex multiplex = input.read(err(), engine.threads());
    if (method.asOf == null
        && multiplex.layers().stream().anyMatch(layer -> layer.definition().ageing().usesTime())) {
      // Every run must see the same graph.
      plan.shared().put("asOf", Instant.now().truncatedTo(ChronoUnit.SECONDS).toString());
    }
    HtmlReport report = new HtmlReport(dir, "Seeding algorithms side by side");
    Comparison comparison = Comparison.run(engine, multiplex, plan);
    ComparisonPage.fill(report, comparison);
    print(comparison);
    err().println("Wrote " + Terminal.safe(report.save().toString()));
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
    List<ComparedAlgorithm> contenders = comparison.plan().contenders();
    TextTable table =
        new TextTable(
            "r".repeat(contenders.size() + 1), row("Seeds", contenders, ComparedAlgorithm::label));
    for (int seeds : comparison.plan().seedCounts()) {
      table.row(
          row(
              TextTable.count(seeds),
              contenders,
              each -> String.format(Locale.ROOT, "%,.1f", comparison.of(each, seeds).reach())));
    }
    table.print(out());
    Terminal.warn(comparison.warnings(), err());
  }

  private static String[] row(
      String first, List<ComparedAlgorithm> contenders, Function<ComparedAlgorithm, String> cell) {
    return Stream.concat(Stream.of(first), contenders.stream().map(cell)).toArray(String[]::new);
  }
}
