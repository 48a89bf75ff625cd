package io.seedplex.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.seedplex.graph.EdgeChanges;
import io.seedplex.graph.EdgeOp;
import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.ErasureMark;
import io.seedplex.graph.Identities;
import io.seedplex.graph.IdentityWriter;
import io.seedplex.graph.Layer;
import io.seedplex.graph.Multiplex;
import io.seedplex.model.AccountId;
import io.seedplex.model.Ageing;
import io.seedplex.model.Attributes;
import io.seedplex.model.Direction;
import io.seedplex.model.InputException;
import io.seedplex.model.LayerDefinition;
import io.seedplex.model.Overweight;
import io.seedplex.model.TimeSpan;
import io.seedplex.model.Weights;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ManifestWriterTest {
  /**
   * Fragments from which random ids and names are built. Each is special to some part of the reader
   * or to a file system.
   */
  private static final List<String> PIECES =
      List.of(
          "a",
          "A",
          "7",
          "007",
          "0,5",
          " ",
          "\u00A0",
          "#",
          "%",
          "\"",
          "'",
          ",",
          ";",
          "{",
          "}",
          "..",
          "/",
          "\\",
          "é",
          "\uFEFF",
          "\u2003",
          "😀",
          "source",
          "target",
          "id",
          "layer",
          "overlaps",
          "con",
          "*Vertices 2",
          "sep=;",
          "//",
          "=",
          "NA");

  private static final List<String> CONTROLS = List.of("\t", "\n", "\r", "\r\n", "\0", "\032");

  @TempDir Path dir;

  @Test
  void anyMultiplexReadsBackExactlyAndWithoutAGuess() {
    for (int seed = 0; seed < 150; seed++) {
      Multiplex multiplex = randomMultiplex(new Random(seed));
      Path folder = dir.resolve("export" + seed);

      ManifestWriter.write(multiplex, folder);
      ReadResult result = GraphFixtures.read(folder.resolve("multiplex.json"));

      assertThat(GraphFixtures.contents(result.multiplex()))
          .as("seed %d", seed)
          .isEqualTo(GraphFixtures.contents(multiplex));
      assertThat(GraphFixtures.notes(result))
          .as("seed %d", seed)
          .allMatch(
              note ->
                  note.matches(
                      "(quoted cells|ids such as|ids without an edge|no layer with edges).*"));
    }
  }

  @Test
  void ordinaryIdsArePlainText() throws IOException {
    ManifestWriter.write(
        MultiplexReader.read(
            GraphFixtures.write(dir, "fans.csv", "from,to,weight\nAnn Lee,bo,2\nbo,cy,0.25\n")),
        dir.resolve("out"));

    assertThat(Files.readString(dir.resolve("out/fans.tsv")))
        .isEqualTo("source\ttarget\tweight\nAnn Lee\tbo\t2\nbo\tcy\t0.25\n");
  }

  @Test
  void anEarlierExportIsLeftAlone() {
    Multiplex first = MultiplexReader.read(GraphFixtures.write(dir, "x.txt", "a b\n"));
    Path out = dir.resolve("out");
    ManifestWriter.write(first, out);

    assertThatThrownBy(
            () ->
                ManifestWriter.write(
                    MultiplexReader.read(GraphFixtures.write(dir, "y.txt", "c d\n")), out))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("multiplex.json exists already");
    assertThat(GraphFixtures.contents(MultiplexReader.read(out)))
        .isEqualTo(GraphFixtures.contents(first));
  }

  @Test
  void aFailureLeavesTheFolderAsItWas() throws IOException {
    Multiplex multiplex =
        MultiplexReader.read(
            GraphFixtures.write(dir, "x.txt", "a b\n"), GraphFixtures.write(dir, "y.txt", "c d\n"));
    Path out = Files.createDirectory(dir.resolve("out"));
    Path mine = GraphFixtures.write(out, "y.tsv", "mine");

    assertThatThrownBy(() -> ManifestWriter.write(multiplex, out))
        .hasMessageContaining("y.tsv exists already");
    assertThat(out.toFile().list()).containsExactly("y.tsv");
    assertThat(mine).hasContent("mine");
  }

  private static Multiplex randomMultiplex(Random random) {
    List<String> names =
        Stream.generate(() -> randomText(random, false)).distinct().limit(4).toList();
    List<Layer> layers =
        names.stream().limit(random.nextInt(4)).map(name -> layer(name, random)).toList();
    EdgeChanges links = new EdgeChanges();
    EdgeChanges attributes = new EdgeChanges();
    IdentityWriter writer = new IdentityWriter(links, attributes);
    Supplier<AccountId> account =
        () -> new AccountId(names.get(random.nextInt(4)), randomText(random, true));
    for (int i = random.nextInt(6); i > 0; i--) {
      writer.link(account.get(), account.get());
      writer.set(
          account.get(),
          new Attributes(
              random.nextBoolean() ? null : randomAmount(random),
              random.nextBoolean() ? null : randomAmount(random),
              Stream.generate(() -> randomText(random, false)).limit(random.nextInt(3)).toList()));
    }
    return new Multiplex(
        layers,
        new Identities(
            links.applyTo(EdgeTable.EMPTY, Ageing.NONE),
            attributes.applyTo(EdgeTable.EMPTY, Ageing.NONE)),
        Stream.generate(() -> new ErasureMark(random.nextLong(), random.nextLong()))
            .limit(random.nextInt(3))
            .toList());
  }

  private static Layer layer(String name, Random random) {
    boolean declared = random.nextInt(4) > 0;
    LayerDefinition definition =
        !declared
            ? LayerDefinition.defaults(name)
            : new LayerDefinition(
                name,
                random.nextBoolean() ? "IC" : "LT",
                Direction.values()[random.nextInt(3)],
                random.nextBoolean() ? Weights.GIVEN : Weights.tries(1 - random.nextDouble()),
                randomText(random, false),
                randomAmount(random),
                Overweight.KEEP,
                random.nextBoolean() ? null : new TimeSpan(1 + random.nextInt(1 << 30)),
                random.nextBoolean() ? null : new TimeSpan(86_400_000));
    boolean weighted = random.nextBoolean();
    long latest = List.of(1L, 2_000_000_000L, 2_000_000_000_000L).get(random.nextInt(3));
    EdgeChanges edges = new EdgeChanges();
    for (int i = random.nextInt(12); i > 0; i--) {
      edges.edge(
          EdgeOp.SET,
          randomText(random, true),
          randomText(random, true),
          weighted ? randomAmount(random) : 1,
          random.nextLong(1 - latest, latest));
    }
    return new Layer(definition, declared, edges.applyTo(EdgeTable.EMPTY, Ageing.NONE));
  }

  private static double randomAmount(Random random) {
    return switch (random.nextInt(4)) {
      case 0 -> random.nextInt(3000);
      case 1 -> random.nextInt(3000) / 1000.0;
      case 2 -> random.nextDouble();
      default ->
          Double.longBitsToDouble(random.nextLong(0, Double.doubleToLongBits(Double.MAX_VALUE)));
    };
  }

  private static String randomText(Random random, boolean controls) {
    return Stream.generate(() -> controls && random.nextInt(6) == 0 ? CONTROLS : PIECES)
        .limit(1 + random.nextInt(3))
        .map(pieces -> pieces.get(random.nextInt(pieces.size())))
        .collect(Collectors.joining());
  }
}
