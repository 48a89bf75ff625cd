package io.seedplex;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.cli.Main;
import io.seedplex.events.Json;
import io.seedplex.model.AccountId;
import io.seedplex.model.Command;
import io.seedplex.model.Direction;
import io.seedplex.model.InputException;
import io.seedplex.model.Overweight;
import io.seedplex.model.Result;
import java.io.File;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SeedplexTest {
  private static final AccountId ANN = new AccountId("mail", "ann");
  private static final AccountId BO = new AccountId("mail", "bo");
  private static final Instant NOON = Instant.parse("2027-03-01T12:00:00Z");

  @TempDir Path dir;

  /** Every arc fires: ann reaches bo, who is 17 in the forum and reaches 18 and 19 there. */
  private static MultiplexBuilder chain() {
    return Seedplex.builder()
        .layer("mail", new LayerOptions().weights(1))
        .edge("mail", "ann", "bo")
        .edge("mail", "cy", "di", 2)
        .edge("forum", "18", "17")
        .edge("forum", "19", "17")
        .layer("forum", new LayerOptions().model("lt").direction(Direction.REVERSE))
        .link(BO, new AccountId("forum", "17"))
        .cost(ANN, 5)
        .threshold(ANN, 0.25)
        .tag(ANN, "staff");
  }

  @Test
  void aSelectorNamesTheCampaignsWhoseResultsWereGiven() {
    Seedplex seedplex = chain().build();
    Result winter = seedplex.solve(new CommandOptions().campaign("winter").seedCount(1));
    CommandOptions others =
        new CommandOptions().seedCount(1).exclude(new SelectorOptions().campaign("winter"));

    assertThat(winter.seeds().get(0).accounts()).containsExactly(ANN);
    assertThat(
            seedplex
                .withCampaignResults(winter)
                .withThreads(1)
                .solve(others)
                .seeds()
                .get(0)
                .accounts())
        .contains(BO);
    assertThatThrownBy(() -> seedplex.solve(others)).hasMessageContaining("has no result");
  }

  @Test
  void codeFilesAndTheCommandLineAgree() throws IOException {
    Files.writeString(dir.resolve("mail.csv"), "source,target,weight\nann,bo,1\ncy,di,2\n");
    Files.writeString(dir.resolve("forum.csv"), "source,target\n18,17\n19,17\n");
    Files.writeString(dir.resolve("same.csv"), "layer_a,id_a,layer_b,id_b\nmail,bo,forum,17\n");
    Files.writeString(dir.resolve("ids.csv"), "id,threshold,cost,tags\nann,0.25,5,staff\n");
    Path manifest =
        Files.writeString(
            dir.resolve("multiplex.json"),
            """
        {"overlaps":"same.csv","layers":[
          {"layer":"mail","weights":1,"edges":"mail.csv","accounts":"ids.csv"},
          {"layer":"forum","model":"LT","direction":"reverse","edges":"forum.csv"}]}
        """);
    StringWriter out = new StringWriter();
    String[] args = {"solve", manifest.toString(), "--id=one", "--seed-count=1", "--json"};
    assertThat(Main.run(args, new PrintWriter(out), new PrintWriter(new StringWriter()))).isZero();
    CommandOptions command = new CommandOptions().id("one").seedCount(1);

    Result built = chain().build().withThreads(1).solve(command);

    assertThat(built.seeds().get(0).accounts()).containsExactly(ANN);
    assertThat(built.reach().expected()).isEqualTo(4);
    assertThat(withoutTimes(Seedplex.toJson(built)))
        .isEqualTo(withoutTimes(Seedplex.toJson(Seedplex.read(manifest).solve(command))))
        .isEqualTo(withoutTimes(out.toString()));
  }

  @Test
  void graphFilesAreJoinedByOverlapsAndGuessesAreNoted() throws IOException {
    Seedplex read =
        Seedplex.read(
            List.of(
                Files.writeString(dir.resolve("a.csv"), "source,target\nann,bo\nbo,bo\n"),
                Files.writeString(dir.resolve("b.csv"), "source,target\n17,18\n")),
            List.of(
                Files.writeString(
                    dir.resolve("same.csv"), "layer_a,id_a,layer_b,id_b\na,bo,b,17\n")));

    assertThat(read.solve(new CommandOptions().seedCount(1)).reach().expected()).isEqualTo(3);
    assertThat(read.notes()).anyMatch(note -> note.contains("a.csv") && note.contains("loop"));
  }

  @Test
  void filesMayBeOnAnyFileSystem() throws IOException {
    try (FileSystem zip =
        FileSystems.newFileSystem(dir.resolve("all.zip"), Map.of("create", "true"))) {
      Path file = Files.writeString(zip.getPath("mail.csv"), "source,target\nann,bo\n");

      assertThat(
              Seedplex.read(file)
                  .solve(new CommandOptions().seedCount(1))
                  .seeds()
                  .get(0)
                  .accounts())
          .containsExactly(ANN);
    }
  }

  private static LayerOptions everyLayerOption() {
    return new LayerOptions()
        .model("lt")
        .direction(Direction.BOTH)
        .weights("given")
        .idSpace("staff")
        .threshold(0.1)
        .overweight(Overweight.KEEP)
        .halfLife(Duration.ofDays(30))
        .expireAfter(Duration.ofMillis(1500));
  }

  @Test
  void everyOptionIsTheFieldOfItsName() {
    SelectorOptions people = new SelectorOptions().account(ANN).tag("de").layer("mail");
    Command command =
        new CommandOptions()
            .id("one")
            .campaign("spring")
            .seedCount(3)
            .maxCost(9)
            .include(people)
            .exclude(new SelectorOptions().tag("x"))
            .candidates(new SelectorOptions().tag("c"))
            .audience(new SelectorOptions().tag("a"))
            .stability(0.5)
            .layers("mail", "forum")
            .override("mail", everyLayerOption())
            .hops(2)
            .asOf(NOON)
            .randomSeed(7)
            .algorithm(Command.Algorithm.KSN)
            .crossLayer(Command.CrossLayer.NONE)
            .estimator(Command.Estimator.SKETCH)
            .layerAlgorithm("imm")
            .epsilon(0.2)
            .simulations(50)
            .item("offer")
            .converted(
                new SelectorOptions()
                    .item("i")
                    .campaign("c")
                    .all(people)
                    .not(new SelectorOptions().tag("n")))
            .targetReach("20%")
            .alternates(4)
            .toCommand();

    assertThat(command)
        .hasNoNullFieldsOrProperties()
        .isEqualTo(
            CommandOptions.fromJson(
                    """
        {"id":"one","campaign":"spring","seedCount":3,"maxCost":9,
         "include":{"accounts":[{"layer":"mail","id":"ann"}],"tags":["de"],"layers":["mail"]},
         "exclude":{"tags":["x"]},"candidates":{"tags":["c"]},"audience":{"tags":["a"]},
         "stability":0.5,"layers":["mail","forum"],"hops":2,"asOf":"2027-03-01T12:00:00Z",
         "overrides":{"mail":{"model":"LT","direction":"both","weights":"given","idSpace":"staff",
           "threshold":0.1,"overweight":"keep","halfLife":"30d","expireAfter":"1500ms"}},
         "randomSeed":7,"algorithm":"ksn","crossLayer":"none","estimator":"sketch",
         "layerAlgorithm":"imm","epsilon":0.2,"simulations":50,
         "item":"offer","targetReach":"20%","alternates":4,
         "converted":{"items":["i"],"campaigns":["c"],"not":{"tags":["n"]},
           "all":[{"accounts":[{"layer":"mail","id":"ann"}],"tags":["de"],"layers":["mail"]}]}}
        """)
                .toCommand());
    assertThat(command.overridesFor("mail")).hasNoNullFieldsOrProperties();
  }

  @Test
  void givenSeedsAreEvaluatedHoweverManyThereAre() {
    MultiplexBuilder builder = Seedplex.builder();
    SelectorOptions seeds = new SelectorOptions();
    for (int i = 0; i < 12; i++) {
      builder.edge("mail", "from" + i, "to" + i);
      seeds.account(new AccountId("mail", "from" + i));
    }

    Result result = builder.build().evaluate(new CommandOptions().include(seeds));

    assertThat(result.seeds()).hasSize(12);
    assertThat(result.reach().expected()).isEqualTo(24);
  }

  @Test
  void laterCallsToABuilderDoNotChangeWhatItHasBuilt() {
    MultiplexBuilder builder = chain();
    Seedplex before = builder.build();
    Seedplex after = builder.edge("mail", "al", "ann").build();
    CommandOptions one = new CommandOptions().seedCount(1);

    Result first = before.solve(one);
    Result second = after.solve(one, first);

    assertThat(List.of(first.reach().expected(), second.reach().expected()))
        .containsExactly(4.0, 5.0);
    assertThat(second.changes().removed())
        .singleElement()
        .extracting(Result.Seed::accounts)
        .isEqualTo(List.of(ANN));
    assertThat(after.solve(one.stability(0.5), first).changes().removed()).isEmpty();
  }

  @Test
  void edgesExpireByTheirTimes() {
    MultiplexBuilder builder =
        Seedplex.builder()
            .layer("mail", new LayerOptions().expireAfter(Duration.ofHours(1)))
            .edge("mail", "ann", "bo", 1, NOON)
            .edge("mail", "cy", "di", 1, NOON.minusSeconds(7200));

    assertThat(builder.build().solve(new CommandOptions().asOf(NOON)).snapshot().edges()).isOne();
    assertRefused(() -> builder.edge("mail", "bo", "cy").build(), "needs a time");
  }

  @Test
  void badInputIsRefusedByName() {
    Seedplex seedplex = chain().build();

    assertRefused(Seedplex::read, "there is no input");
    assertRefused(() -> Seedplex.read(dir.resolve("missing.csv")), "missing.csv");
    assertRefused(() -> chain().edge("mail", "", "bo"), "source is empty");
    assertRefused(() -> chain().edge("mail", "ann", "bo", Double.NaN), "weight");
    assertRefused(() -> chain().edge("mail", "ann", "bo", 1, Instant.MAX), "time");
    assertRefused(
        () -> chain().layer("mail", new LayerOptions().model("SIR")), "model must be one of");
    assertRefused(() -> CommandOptions.fromJson("{\"seeds\":3}"), "unknown field \"seeds\"");
    assertRefused(() -> CommandOptions.fromJson("[]"), "must be a JSON object");
    assertRefused(() -> seedplex.solve(new CommandOptions().seedCount(0)), "seedCount");
    assertRefused(() -> seedplex.evaluate(new CommandOptions()), "include");
    assertRefused(() -> seedplex.withThreads(-1), "threads");
    assertRefused(() -> seedplex.withMemory(1).solve(new CommandOptions()), "of memory");
    assertRefused(() -> Seedplex.builder().build().solve(new CommandOptions()), "is empty");
  }

  @Test
  void anInterruptEndsAJobOrTheReading() throws IOException {
    Seedplex seedplex = chain().build();
    Path file = Files.writeString(dir.resolve("long.csv"), "ann,bo\n".repeat(200_000));
    Thread.currentThread().interrupt();
    try {
      assertThatThrownBy(() -> seedplex.solve(new CommandOptions()))
          .isInstanceOf(CancellationException.class);
      assertThatThrownBy(() -> Seedplex.read(file)).isInstanceOf(CancellationException.class);
    } finally {
      assertThat(Thread.interrupted()).isTrue();
    }
  }

  /**
   * The example runs with the libraries that a dependent project gets, not those of the service.
   */
  @Test
  void theDocumentedExamplePrintsWhatThePageSays() throws Exception {
    Matcher example =
        Pattern.compile("```java\n(import .*?)```.*?```text\n(.*?)```", Pattern.DOTALL)
            .matcher(Files.readString(Path.of("docs/java.md")).replace("\r\n", "\n"));
    assertThat(example.find()).isTrue();
    Path source = Files.writeString(dir.resolve("Example.java"), example.group(1));
    String classPath =
        Pattern.compile(File.pathSeparator)
            .splitAsStream(System.getProperty("java.class.path"))
            .filter(
                entry ->
                    Path.of(entry)
                        .getFileName()
                        .toString()
                        .matches(
                            "classes|(jackson-(core|databind|annotations|datatype-jsr310)|fastutil|hash4j|jspecify)-.*"))
            .collect(Collectors.joining(File.pathSeparator, "", File.pathSeparator + dir));
    String[] options = {"-proc:none", "-cp", classPath, "-d", dir.toString(), source.toString()};
    assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, options)).isZero();

    Process run =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-cp",
                classPath,
                "Example")
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();

    assertThat(new String(run.getInputStream().readAllBytes(), UTF_8))
        .isEqualToNormalizingNewlines(example.group(2));
    assertThat(run.waitFor()).isZero();
  }

  private static void assertRefused(Runnable call, String cause) {
    assertThatThrownBy(call::run).isInstanceOf(InputException.class).hasMessageContaining(cause);
  }

  private static JsonNode withoutTimes(String result) {
    return ((ObjectNode) Json.parse(result.getBytes(UTF_8)))
        .remove(List.of("createdAt", "timings"));
  }
}
