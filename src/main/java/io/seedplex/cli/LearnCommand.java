package io.seedplex.cli;

import io.seedplex.events.Json;
import io.seedplex.files.LearnedFolder;
import io.seedplex.graph.Fit;
import io.seedplex.graph.Multiplex;
import io.seedplex.learning.LocalLearner;
import io.seedplex.model.FitReport;
import io.seedplex.model.Times;
import io.seedplex.report.FitPage;
import io.seedplex.report.FitSummary;
import java.nio.file.Path;
import java.time.Instant;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
    name = "learn",
    description =
        "Learn the strengths of every layer from --adoptions, and write them with a report to a folder that solve reads.")
final class LearnCommand extends Subcommand {
  @Mixin InputFlags input = new InputFlags();
  @Mixin LocalEngineFlags local = new LocalEngineFlags();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The folder to write, in which nothing is overwritten. Default: learned.")
  Path dir = Path.of("learned");

  @Option(
      names = "--as-of",
      paramLabel = "TIME",
      description = "Leave out the edges that have expired by this time. Default: now.")
  @Nullable String asOf;

  @Option(names = "--json", description = "Print the fit's report as JSON.")
  boolean json;

  @Override
  void run() {
    Instant now = asOf == null ? Instant.now() : Instant.ofEpochMilli(Times.parse("asOf", asOf));
    LearnedFolder.check(dir);
    Multiplex multiplex = input.read(err(), local.settings().threads());
    Fit fit;
    try (TerminalProgress progress = new TerminalProgress(err())) {
      fit =
          local
              .engine(multiplex.heapBytes())
              .withResources(progress, job -> LocalLearner.learn(multiplex, now, job));
    }
    FitReport report = fit.report();
    Path manifest = LearnedFolder.write(multiplex, fit, now, FitPage.html(report), dir);
    if (json) {
      OutputFlags.printJson(Json.MAPPER.valueToTree(report), out());
    } else {
      print(new FitSummary(report));
    }
    out().flush();
    Terminal.warn(report.warnings(), err());
    err().println(Terminal.escape("Wrote " + manifest + " and " + dir.resolve(LearnedFolder.PAGE)));
  }

  private void print(FitSummary summary) {
    out().printf("%s%n%n", summary.source());
    TextTable table = new TextTable("lllrrrrr");
    summary.layers().forEach(row -> table.row(row.toArray(String[]::new)));
    table.print(out());
    out().printf("%n%s%n%s%n", summary.unprompted(), summary.test());
  }
}
