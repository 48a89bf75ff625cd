package io.seedplex.files;

import io.seedplex.events.Json;
import io.seedplex.execution.Progress;
import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.Layer;
import io.seedplex.model.InputException;
import io.seedplex.model.Limits;
import io.seedplex.model.Times;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * A fuzz target for Jazzer. It checks that reading any bytes ends in a valid multiplex or in an
 * {@link InputException} that names the file. The first byte picks the kind of file.
 * docs/contributing.md says how to run it.
 */
public final class ReadingFuzzer {
  static final List<String> NAMES =
      List.of(
          "a.csv",
          "a.edges",
          "a.gml",
          "a.graphml",
          "a.paj",
          "a.mtx",
          "a.mpx",
          "overlaps",
          "accounts",
          "adoptions",
          "a.gexf",
          "a.sif",
          "a.json");

  private static final Path DIR = createTempDir();

  private ReadingFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) throws IOException {
    if (input.length > 0) {
      read(
          NAMES.get(Math.floorMod(input[0] - '0', NAMES.size())),
          Arrays.copyOfRange(input, 1, input.length),
          DIR);
    }
  }

  /** Returns whether the file was accepted. */
  static boolean read(String name, byte[] bytes, Path dir) throws IOException {
    Path file = Files.write(dir.resolve(name), bytes);
    boolean graph = name.contains(".");
    ReadRequest request =
        new ReadRequest(
            graph
                ? List.of(file)
                : List.of(
                    GraphFixtures.write(dir, "x.txt", "a b\n"),
                    GraphFixtures.write(dir, "y.txt", "c d\n")),
            name.equals("overlaps") ? List.of(file) : List.of(),
            name.equals("accounts") ? List.of(Map.entry("x", file)) : List.of(),
            name.equals("adoptions") ? List.of(Map.entry("x", file)) : List.of(),
            Json.MAPPER.createObjectNode().put("skipBadRows", bytes.length % 2 == 0),
            Map.of());
    try {
      MultiplexReader.read(request, 1, Progress.NONE)
          .multiplex()
          .layers()
          .forEach(ReadingFuzzer::checkLimits);
      return true;
    } catch (InputException refused) {
      if (!refused.getMessage().contains(name)) {
        throw new AssertionError("the refusal does not name the file", refused);
      }
      return false;
    }
  }

  private static void checkLimits(Layer layer) {
    EdgeTable edges = layer.edges();
    for (int account = 0; account < edges.accounts().size(); account++) {
      Limits.id("an accepted id", edges.accounts().get(account));
      if (edges.accounts().indexOf(edges.accounts().get(account)) != account) {
        throw new AssertionError("an accepted id is not UTF-8");
      }
    }
    for (int edge = 0; edge < edges.size(); edge++) {
      Limits.amount("an accepted weight", edges.weight(edge));
      Times.check("an accepted time", edges.time(edge));
    }
  }

  private static Path createTempDir() {
    try {
      Path dir = Files.createTempDirectory("seedplex-fuzz");
      dir.toFile().deleteOnExit();
      Stream.concat(NAMES.stream(), Stream.of("x.txt", "y.txt"))
          .forEach(name -> dir.resolve(name).toFile().deleteOnExit());
      return dir;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
