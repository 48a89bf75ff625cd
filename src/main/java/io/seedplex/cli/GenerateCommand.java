package io.seedplex.cli;

import static java.util.Objects.requireNonNullElse;

import io.seedplex.experiments.GeneratorOptions;
import io.seedplex.experiments.MultiplexGenerator;
import io.seedplex.files.ManifestWriter;
import io.seedplex.graph.Multiplex;
import io.seedplex.model.Keyword;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
    name = "generate",
    description =
        "Write a synthetic multiplex as DIR/multiplex.json. The defaults are those of Kuhnle et al.")
final class GenerateCommand extends Subcommand {

  @Parameters(
      index = "0",
      paramLabel = "KIND",
      description = "ba (Barabasi-Albert, scale-free) or er (Erdos-Renyi, uniform).")
  String kind = "";

  @Parameters(index = "1", paramLabel = "DIR", description = "The folder to write.")
  Path dir = Path.of("");

  @Option(
      names = "--layers",
      paramLabel = "N",
      description = "How many layers. Default: 3 for ba, 17 for er.")
  @Nullable Integer layers;

  @Option(
      names = "--accounts",
      paramLabel = "N",
      description = "The accounts in each layer. Default: 1000 for ba, 100000 for er.")
  @Nullable Integer accounts;

  @Option(
      names = "--degree",
      paramLabel = "N",
      description = "The edges for each account. Default: 4 for ba, 5 for er.")
  @Nullable Integer degree;

  @Option(
      names = "--overlap",
      paramLabel = "N",
      description = "People who are in every layer. Default: half a layer for ba, a tenth for er.")
  @Nullable Integer overlap;

  @Option(
      names = "--models",
      paramLabel = "MODEL",
      split = ",",
      description = "The layers' models, in turn. Default: LT,IC,majority for ba; IC,LT for er.")
  @Nullable List<String> models;

  @Option(
      names = "--max-weight",
      paramLabel = "W",
      description = "Weights are uniform between 0 and this. Default: 1 for ba, 0.1 for er.")
  @Nullable Double maxWeight;

  @Option(
      names = "--random-seed",
      paramLabel = "N",
      description = "The same number gives the same multiplex. Default: 0.")
  long randomSeed;

  @Override
  void run() {
    GeneratorOptions options = options();
    ManifestWriter.checkFolder(dir);
    Multiplex multiplex = MultiplexGenerator.generate(options);
    String manifest = Terminal.escape(ManifestWriter.write(multiplex, dir).toString());
    String layerCount = TextTable.count(options.layers(), "layer", "layers");
    String edgeCount = TextTable.count(multiplex.edges(), "edge", "edges");
    err().println("Wrote " + layerCount + " and " + edgeCount + " to " + manifest);
  }

  private GeneratorOptions options() {
    GeneratorOptions paper =
        GeneratorOptions.ofPaper(Keyword.parse(GeneratorOptions.Kind.class, "KIND", kind));
    int size = requireNonNullElse(accounts, paper.accounts());
    return new GeneratorOptions(
        paper.kind(),
        requireNonNullElse(layers, paper.layers()),
        size,
        requireNonNullElse(degree, paper.degree()),
        requireNonNullElse(overlap, size / (paper.accounts() / paper.overlap())),
        requireNonNullElse(models, paper.models()),
        requireNonNullElse(maxWeight, paper.maxWeight()),
        randomSeed);
  }
}
