package io.seedplex.cli;

import static io.seedplex.model.InputException.quote;

import io.seedplex.experiments.PaperExperiments;
import io.seedplex.experiments.TimedEngine;
import io.seedplex.files.MultiplexReader;
import io.seedplex.graph.Multiplex;
import io.seedplex.model.InputException;
import io.seedplex.report.HtmlReport;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
    name = "experiments",
    description =
        "Rerun the experiments of Kuhnle et al., and write their data, plots and a report.")
final class ExperimentsCommand extends Subcommand {
  private static final List<String> NAMES =
      List.of("scale-free", "overlap", "scaling", "coauthors");

  @Mixin LocalEngineFlags local = new LocalEngineFlags();

  @Parameters(paramLabel = "DIR", description = "A new or empty folder for the report.")
  Path dir = Path.of("");

  @Option(
      names = "--coauthors",
      paramLabel = "MANIFEST",
      description =
          "A manifest of the cond-mat, hep-th and netscience networks. Without it, the co-author experiments are left out.")
  @Nullable Path coauthors;

  @Option(
      names = "--only",
      paramLabel = "NAME",
      split = ",",
      description = "Any of scale-free, overlap, scaling and coauthors. Default: all.")
  List<String> only = new ArrayList<>();

  @Override
  void run() {
    TimedEngine engine = local.timedEngine(err());
    only.forEach(this::check);
    Multiplex authors =
        coauthors == null ? null : PaperExperiments.checkCoauthors(MultiplexReader.read(coauthors));
    HtmlReport report = new HtmlReport(dir, "The experiments of Kuhnle et al.");

    PaperExperiments paper = new PaperExperiments(engine, report);
    runIfAsked("scale-free", paper::scaleFree);
    runIfAsked("overlap", paper::overlap);
    runIfAsked("scaling", paper::scaling);
    if (authors != null) {
      runIfAsked("coauthors", () -> paper.coauthors(authors));
    }
    err().println("Wrote " + Terminal.escape(report.save().toString()));
  }

  private void check(String name) {
    if (NAMES.stream().noneMatch(name::equalsIgnoreCase)) {
      throw new InputException(
          "--only takes scale-free, overlap, scaling or coauthors, not " + quote(name));
    }
    if (name.equalsIgnoreCase("coauthors") && coauthors == null) {
      throw new InputException("the co-author experiments need their data; give --coauthors");
    }
  }

  private void runIfAsked(String name, Runnable experiment) {
    if (only.isEmpty() || only.stream().anyMatch(name::equalsIgnoreCase)) {
      experiment.run();
    }
  }
}
