package io.seedplex.files;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.seedplex.experiments.AdoptionGenerator;
import io.seedplex.graph.Adoptions;
import io.seedplex.graph.EdgeChanges;
import io.seedplex.graph.EdgeOp;
import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.ErasureMark;
import io.seedplex.graph.Fit;
import io.seedplex.graph.Identities;
import io.seedplex.graph.IdentityWriter;
import io.seedplex.graph.Layer;
import io.seedplex.graph.LayerFit;
import io.seedplex.graph.Multiplex;
import io.seedplex.learning.PlantedCase;
import io.seedplex.model.AccountId;
import io.seedplex.model.Ageing;
import io.seedplex.model.Attributes;
import io.seedplex.model.Direction;
import io.seedplex.model.FitReport;
import io.seedplex.model.InputException;
import io.seedplex.model.LayerDefinition;
import io.seedplex.model.LayerSettings;
import io.seedplex.model.Overweight;
import io.seedplex.model.TimeSpan;
import io.seedplex.model.Times;
import io.seedplex.model.Weights;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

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
                      "(quoted cells|ids such as|ids without an edge|no layer with edges|the item).*"));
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
  void aLearnedFitReadsBackWithTheSameFingerprint() {
    Multiplex learned = learned();
    Multiplex read = MultiplexReader.read(ManifestWriter.write(learned, dir));

    assertThat(learned.fit().report().heldOut()).isNotNull();
    assertThat(GraphFixtures.contents(read)).isEqualTo(GraphFixtures.contents(learned));
    assertThat(fingerprint(read))
        .isEqualTo(fingerprint(learned))
        .isNotEqualTo(fingerprint(learned.withFit(null)));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          fit.json           | "evidence"   | "other"       | evidence is missing
          fit.json           | "rate" :     | "rate" : -1, "x" : | rate of the layer "chat" must be a finite number
          fit.json           | "chat"       | "talk"        | it has no layer "chat"
          fit.json           | "forward"    | "sideways"    | "layers.direction" has a wrong value
          chat-strengths.tsv | \\t0[.]    | '\t7.'        | line 2: strength must be from 0 to 1
          chat-factors.tsv   | influence    | other         | needs the header id, influence, susceptibility
          unprompted.tsv     | \\t0[.]    | '\tx'         | chance must be a finite number
          """)
  void aDamagedFitIsRefusedEvenIfBadRowsAreSkipped(
      String name, String pattern, String replacement, String message) throws IOException {
    ManifestWriter.write(learned(), dir);
    Path file = dir.resolve(name);
    Files.writeString(file, Files.readString(file).replaceAll(pattern, replacement));

    assertThatThrownBy(() -> GraphFixtures.read("{'skipBadRows':true}", dir))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll(name, message);
  }

  private static Multiplex learned() {
    Multiplex observed =
        new PlantedCase(200, 1)
            .layer("chat", "IC", 0.1)
            .observed(new AdoptionGenerator(100, 8, 0.5, Duration.ofHours(3), 1));
    return observed.withFit(PlantedCase.learn(observed));
  }

  private static long fingerprint(Multiplex multiplex) {
    Layer layer = multiplex.layers().get(0);
    return multiplex.snapshot(layer, LayerSettings.NONE, Instant.EPOCH).summary().fingerprint();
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
            .toList(),
        randomAdoptions(random, account),
        random.nextBoolean() ? null : randomFit(random, names, account));
  }

  private static Adoptions randomAdoptions(Random random, Supplier<AccountId> account) {
    long latest = List.of(3000L, 2_000_000_000L, Times.LATEST).get(random.nextInt(3));
    EdgeChanges log = new EdgeChanges();
    for (int i = random.nextInt(8); i > 0; i--) {
      Adoptions.add(
          log, account.get(), randomText(random, true), random.nextLong(-latest, latest), 0);
    }
    return new Adoptions(log.applyTo(EdgeTable.EMPTY, Ageing.NONE));
  }

  private static Fit randomFit(Random random, List<String> names, Supplier<AccountId> account) {
    Map<String, EdgeTable> tables = new HashMap<>();
    EdgeChanges unprompted = new EdgeChanges();
    for (String name : names.subList(0, random.nextInt(4))) {
      EdgeChanges table = new EdgeChanges();
      for (int i = random.nextInt(4); i > 0; i--) {
        String id = randomText(random, true);
        table.edge(
            EdgeOp.SET,
            id,
            randomText(random, true),
            random.nextInt(3) * random.nextDouble() / 2,
            0);
        table.edge(EdgeOp.SET, id, LayerFit.ANYONE, randomAmount(random), 0);
        table.edge(EdgeOp.SET, LayerFit.ANYONE, randomText(random, true), randomAmount(random), 0);
        Fit.setUnprompted(unprompted, account.get(), random.nextDouble());
      }
      tables.put(name, table.applyTo(EdgeTable.EMPTY, Ageing.NONE));
    }
    FitReport report =
        new FitReport(
            "0123456789abcdef",
            Instant.ofEpochMilli(random.nextInt()),
            "1.0.0",
            new FitReport.Log(9, 3, 4, 0, 2, Instant.EPOCH, Instant.ofEpochMilli(5)),
            random.nextDouble(),
            names.stream().map(name -> layerReport(name, random)).toList(),
            null,
            List.of(randomText(random, true)),
            List.of());
    return new Fit(report, tables, unprompted.applyTo(EdgeTable.EMPTY, Ageing.NONE));
  }

  private static FitReport.Layer layerReport(String name, Random random) {
    return new FitReport.Layer(
        name,
        "LT",
        null,
        Direction.BOTH,
        FitReport.Influence.UNCLEAR,
        null,
        random.nextDouble(),
        random.nextDouble(),
        new TimeSpan(90_000),
        new FitReport.Evidence(5, 4, 3, 2, 1),
        new FitReport.Former("IC", Weights.tries(0.25)),
        new FitReport.Prior(random.nextDouble(), Map.of(-3, randomAmount(random))));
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
