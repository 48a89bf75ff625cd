package io.seedplex.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.seedplex.SharedData;
import io.seedplex.experiments.AdoptionGenerator;
import io.seedplex.files.ManifestWriter;
import io.seedplex.files.MultiplexReader;
import io.seedplex.graph.Multiplex;
import io.seedplex.learning.PlantedCase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LearnCommandTest {
  /** Two layers with the model auto and learned weights, and their adoptions, but no fit. */
  @TempDir static Path planted;

  @TempDir Path dir;

  @BeforeAll
  static void plant() {
    Multiplex observed =
        new PlantedCase(300, 1)
            .layer("chat", "IC", 0.05)
            .layer("forum", "LT", 0.05)
            .observed(new AdoptionGenerator(200, 6, 0.5, Duration.ofHours(3), 1));
    ManifestWriter.write(observed, planted);
  }

  @Test
  void solvingTheFolderGivesTheSeedsOfSolvingWithLearnedWeights() throws IOException {
    Path accounts =
        write("accounts.csv", "layer,id,cost,tags\nchat,p0,9,\nchat,p1,,no\ncrm,c2,,no\n");
    Path overlaps = write("same.csv", "layer_a,id_a,layer_b,id_b\ncrm,c2,chat,p2\n");
    Object[] input = {
      planted,
      "--accounts",
      accounts,
      "--overlaps",
      overlaps,
      "--direction",
      "chat=both",
      "--model",
      "forum=LT"
    };
    Object[] command = {"--max-cost", 5, "--exclude", "tag=no", "--epsilon", 0.2, "--json"};
    Path out = dir.resolve("out");

    JsonNode report = run("learn", input, "--out", out, "--json").json();
    CommandRun direct = run("solve", input, command);
    JsonNode fromFolder = run("solve", new Object[] {out}, command).json();

    assertThat(fromFolder.get("seeds")).isEqualTo(direct.json().get("seeds")).hasSize(5);
    assertThat(fromFolder.get("seeds").findValuesAsText("id")).doesNotContain("p0", "p1", "p2");
    assertThat(fromFolder.get("layers").findValuesAsText("strengths")).containsOnly("given");
    assertThat(fromFolder.get("layers").findValuesAsText("model")).containsExactly("IC", "LT");
    assertThat(direct.json().get("layers").findValuesAsText("fit"))
        .containsOnly(report.get("id").asText());
    assertThat(direct.err()).contains("Learned the strengths first");
    assertThat(Files.readString(out.resolve("report.html")))
        .contains(report.get("id").asText(), "<svg");
    assertThat(Files.readAllLines(out.resolve("unprompted.tsv")))
        .startsWith("layer\tid\tchance")
        .hasSize(601);
  }

  @Test
  void learningFirstFollowsTheOverrides() throws IOException {
    Object[] input =
        Stream.concat(Stream.of(thinInput()), Stream.of("--weights", "learned", "--json"))
            .toArray();

    JsonNode overridden = run("solve", input, "--overrides", "fans.direction=reverse").json();
    JsonNode defined = run("solve", input, "--direction", "reverse").json();

    assertThat(overridden.at("/layers/0/fit").asText())
        .isNotEmpty()
        .isEqualTo(defined.at("/layers/0/fit").asText());
    assertThat(overridden.get("warnings").toString()).doesNotContain("learn again");
    assertThat(run("solve", input, "--as-of", "1970-01-01").json().get("warnings").toString())
        .contains("adoptions after asOf");
  }

  @Test
  void aThinLogGivesWarningsAndStillAWeightColumn() throws IOException {
    Object[] input = thinInput();
    CommandRun learn = run("learn", input, "--out", dir.resolve("out"), "--direction", "reverse");

    assertThat(learn.exit()).isZero();
    assertThat(learn.out()).contains("2 adoptions of 1 item by 2 people", "could not be tested");
    assertThat(learn.err()).contains("warning: the log is too thin", "warning: 1 of 3 adoptions");
    assertThat(Files.readString(dir.resolve("out/fans.tsv")))
        .startsWith("source\ttarget\tweight\nbo\tann\t");
    assertThat(MultiplexReader.read(dir.resolve("out")).adoptions().size()).isZero();
    assertThat(run("learn", input, "--out", dir.resolve("out")).err()).contains("exists already");
  }

  @Test
  void everyJobThatLearnsFirstPassesOnTheFitsWarnings() throws IOException {
    Object[] input = thinInput();
    String warning = "1 of 3 adoptions name ids that match nobody";

    assertThat(
            run("solve", input, "--weights", "learned", "--json").json().at("/warnings/0").asText())
        .startsWith(warning);
    CommandRun evaluate =
        run("evaluate", input, "--overrides", "fans.weights=learned", "--include", "fans:ann");
    assertThat(evaluate.err()).contains("Learned the strengths first", warning);
    assertThat(evaluate.out())
        .containsPattern("fans +IC +learned")
        .contains("those of fit ")
        .doesNotContain("no forecast");
    CommandRun compare =
        run(
            "compare",
            input,
            "--weights",
            "learned",
            "-k",
            1,
            "--algorithms",
            "isf",
            "--out",
            dir.resolve("c"));
    assertThat(compare.err()).containsOnlyOnce("Learned the strengths first").contains(warning);
    assertThat(Files.readString(dir.resolve("c/report.html"))).contains(warning, "those of fit ");
  }

  @Test
  void assumedStrengthsAreSaidToBeNoForecast() throws IOException {
    Object[] input = thinInput();
    CommandRun solve = run("solve", input);
    CommandRun compare =
        run("compare", input, "-k", 1, "--algorithms", "isf", "--out", dir.resolve("c"));

    assertThat(solve.err()).doesNotContain("Learned");
    assertThat(solve.out())
        .containsPattern("fans +IC +assumed")
        .contains("is no forecast", "sampling alone");
    assertThat(compare.out()).contains("is no forecast");
    assertThat(Files.readString(dir.resolve("c/report.html")))
        .contains("is no forecast", "sampling alone");
    assertThat(run("solve", input, "--weights", "given").out())
        .contains("sampling alone")
        .doesNotContain("no forecast");
  }

  @Test
  void aFitInTheManifestIsUsedAsItIs() {
    Multiplex observed = MultiplexReader.read(planted);
    Multiplex fitted = observed.withFit(PlantedCase.learn(observed));
    ManifestWriter.write(fitted, dir);
    String id = fitted.fit().report().id();

    CommandRun run = CommandRun.of("evaluate", dir, "--include", "chat:p0", "--simulations", 10);
    assertThat(run.out()).contains("fit " + id);
    assertThat(run.err()).doesNotContain("Learned");
    assertThat(CommandRun.of("inspect", dir, "--json").json().get("fit").asText()).isEqualTo(id);
  }

  @Test
  void inspectCountsTheAdoptions() throws IOException {
    assertThat(run("inspect", thinInput()).out())
        .contains(
            "log.csv: adoptions, 3 rows",
            "3 adoptions of 1 item by 3 ids, from 2027-03-01T00:00:00Z to 2027-03-03T00:00:00Z; 1 names nobody");
    assertThat(run("inspect", thinInput(), "--json").json().at("/adoptions/unmatched").asInt())
        .isOne();
  }

  @Test
  void withoutAdoptionsNothingIsWritten() throws IOException {
    CommandRun run = CommandRun.of("learn", thinInput()[0], "--out", dir.resolve("out"));

    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains("--adoptions FILE");
    assertThat(dir.resolve("out")).doesNotExist();
  }

  /** The bounds leave room for the luck of which items are held out, and for little else. */
  @ParameterizedTest
  @ValueSource(strings = {"ciao", "christianity"})
  void theFitPredictsRealAdoptionsThatItHasNotSeen(String name) {
    Path data = SharedData.path("data/" + name);
    JsonNode report =
        CommandRun.of(
                "learn",
                data,
                "--adoptions",
                data.resolve("adoptions.tsv.gz"),
                "--out",
                dir,
                "--json")
            .json();
    JsonNode heldOut = report.get("heldOut");
    double observed = heldOut.get("observed").asDouble();

    assertThat(report.at("/layers/0/influence").asText()).isEqualTo("found");
    assertThat(heldOut.at("/learned/auc").asDouble()).isGreaterThan(0.83);
    assertThat(heldOut.at("/learned/logLoss").asDouble())
        .isBetween(0.01, 0.9 * heldOut.get("flatLogLoss").asDouble());
    assertThat(heldOut.at("/learned/predicted").asDouble() / observed).isBetween(0.8, 1.25);
    assertThat(heldOut.at("/former/predicted").asDouble() / observed).isGreaterThan(5);
  }

  private Object[] thinInput() throws IOException {
    return new Object[] {
      write("fans.csv", "ann,bo\n"),
      "--adoptions",
      write("log.csv", "ann,x,2027-03-01\nbo,x,2027-03-02\nzed,x,2027-03-03\n")
    };
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(dir.resolve(name), text);
  }

  private static CommandRun run(String subcommand, Object[] input, Object... flags) {
    return CommandRun.of(
        Stream.of(Stream.of(subcommand), Stream.of(input), Stream.of(flags))
            .flatMap(each -> each)
            .toArray());
  }
}
