package io.seedplex.cli;

import io.seedplex.files.FileReport;
import io.seedplex.files.MultiplexReader;
import io.seedplex.files.ReadRequest;
import io.seedplex.files.ReadResult;
import io.seedplex.files.text.ReadNote;
import io.seedplex.graph.Multiplex;
import io.seedplex.model.InputException;
import io.seedplex.settings.Settings;
import java.io.File;
import java.io.PrintWriter;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The files to read, and the flags that say what a manifest would or that overrule a guess. */
final class InputFlags {
  @Parameters(
      paramLabel = "INPUT",
      arity = "0..*",
      description =
          "A graph file for each network, which becomes a layer named after it: an edge list, GML, GraphML, Pajek, Matrix Market, multinet or muxViz, gzipped or not. Or a manifest.")
  List<Path> inputs = new ArrayList<>();

  @Option(
      names = "--overlaps",
      paramLabel = "FILE",
      description = "A table of who is the same person, with a column of ids for each layer.")
  List<Path> overlaps = new ArrayList<>();

  @Option(
      names = "--accounts",
      paramLabel = "[LAYER=]FILE",
      description = "A table of thresholds, costs and tags.")
  List<String> accounts = new ArrayList<>();

  @Mixin LayerFlags layers = new LayerFlags();
  @Mixin ReadFlags options = new ReadFlags();

  /** Whether there is neither a file nor a flag about files. */
  boolean isEmpty() {
    return Stream.of(inputs, overlaps, accounts).allMatch(List::isEmpty)
        && layers.settings().isEmpty()
        && options.json().removeNulls().isEmpty();
  }

  /** Reads and checks everything, and says on {@code err} what was guessed or dropped. */
  Multiplex read(PrintWriter err) {
    return read(err, Settings.load().threads());
  }

  Multiplex read(PrintWriter err, int threads) {
    ReadResult reading = reading(err, threads);
    for (FileReport file : reading.files()) {
      if (!file.notes().isEmpty()) {
        err.println(Terminal.safe(file.file() + ": " + oneLine(file.notes())));
      }
    }
    Terminal.warn(reading.warnings(), err);
    err.flush();
    return reading.multiplex();
  }

  ReadResult reading(PrintWriter err, int threads) {

    ReadRequest request =
        new ReadRequest(
            inputs,
            overlaps,
            accounts.stream().map(InputFlags::accountTable).toList(),
            options.json(),
            layers.settings());
    try (TerminalProgress progress = new TerminalProgress(err)) {
      return MultiplexReader.read(request, threads, progress);
    }
  }

  private static Map.Entry<String, Path> accountTable(String text) {
    int equals = new File(text).exists() ? -1 : text.indexOf('=');
    try {
      return Map.entry(text.substring(0, Math.max(equals, 0)), Path.of(text.substring(equals + 1)));
    } catch (InvalidPathException e) {
      throw new InputException("--accounts: " + e.getMessage(), e);
    }
  }

  private static String oneLine(List<ReadNote> notes) {
    String flags =
        notes.stream()
            .map(ReadNote::flag)
            .filter(Objects::nonNull)
            .distinct()
            .collect(Collectors.joining(", "));
    return notes.stream().map(ReadNote::text).collect(Collectors.joining("; "))
        + (flags.isEmpty() ? "" : " (change with " + flags + ")");
  }
}
