package io.seedplex.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import io.seedplex.SharedData;
import io.seedplex.events.Json;
import io.seedplex.files.MultiplexReader;
import io.seedplex.kafka.Topic;
import io.seedplex.model.Attributes;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks that the subcommands that use Kafka agree with {@code solve} on the same files. */
class CommandLineIT {
  private static final String KEPT_CAMPAIGN =
      """
      {"schedule":"0 0 29 2 *","command":{"exclude":{"accounts":[{"layer":"x","id":"secret"}]}}}""";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(strings = {"isf", "ksn"})
  void theDemoAgreesWithSolve(String algorithm) {
    List<String> job =
        List.of(
            SharedData.path("data/coauthors/multiplex.json").toString(),
            "--seed-count",
            "20",
            "--algorithm",
            algorithm,
            "--json");

    assertAgree(run("demo", job), run("solve", job));
  }

  @Test
  void theDemoNeedsNoInputLearnsAndBeatsTheMostFollowed() {
    String out = run("demo", List.of());

    assertThat(out).contains("microblog", "photos", "checkins", "that it had not seen");
    Matcher lead = Pattern.compile("reach ([\\d.]+) times as many").matcher(out);
    assertThat(lead.find()).as(out).isTrue();
    assertThat(Double.parseDouble(lead.group(1))).isGreaterThanOrEqualTo(1.5);
  }

  @Test
  void anErasedSeedStaysErasedThroughABacklogARestartAndAnExport() throws IOException {
    String[] hub = ServiceIT.edges("x", "secret", 20_000, "set");
    Path export = folder.resolve("export");
    String before;
    try (TestInstallation install = new TestInstallation(folder.resolve("first"), Map.of())) {
      TestHttpClient http = install.start("one");
      run("load", install.flags(), manifest().toString());
      install.send(Topic.EDGES, hub);
      assertThat(http.recompute("{\"id\":\"early\",\"seedCount\":2}").toString())
          .contains("secret");
      install.stop("one");
      install.send(Topic.EDGES, hub);
      install.send(
          Topic.ACCOUNTS,
          "{\"op\":\"erase\",\"layer\":\"x\",\"id\":\"secret\",\"scope\":\"person\"}");
      install.send(Topic.EDGES, hub);
      install.start("one").recompute("{\"seedCount\":2}");
      install.stop("one");

      http = install.start("one");
      install.send(Topic.EDGES, hub);
      before = run("recompute", install.flags(), "--seed-count", "2", "--json");
      http.send("PUT", "/admin/campaigns/kept", KEPT_CAMPAIGN);
      run("recompute", install.flags(), "--campaign", "once", "--exclude", "x:a");
      for (String route :
          List.of(
              "/admin/jobs",
              "/admin/jobs/early",
              "/admin/campaigns",
              "/admin/dead-letters",
              "/seeds/default",
              "/prometheus")) {
        assertThat(http.get(route).body()).as(route).doesNotContain("secret");
      }
      run("export", install.flags(), export.toString());
    }
    try (Stream<Path> files = Files.list(export)) {
      assertThat(files)
          .isNotEmpty()
          .allSatisfy(file -> assertThat(file).content().doesNotContain("secret"));
    }
    assertAgree(
        before,
        run(
            "solve",
            List.of(export.resolve("multiplex.json").toString(), "--seed-count", "2", "--json")));
    assertRestores(export, before, hub);
  }

  private void assertRestores(Path export, String before, String[] hub) {
    try (TestInstallation empty = new TestInstallation(folder.resolve("second"), Map.of())) {
      run("load", empty.flags(), export.resolve("multiplex.json").toString());
      TestHttpClient http = empty.start("one");
      await()
          .atMost(Duration.ofMinutes(1))
          .until(() -> http.get("/admin/campaigns").json().size() == 2);
      assertThat(http.get("/admin/campaigns/kept").json().get("schedule").asText())
          .isEqualTo("0 0 29 2 *");
      http.send("PATCH", "/admin/campaigns/once", "{\"command\":{\"seedCount\":1}}");
      run("load", empty.flags(), export.resolve("multiplex.json").toString());
      empty.send(Topic.EDGES, hub);
      assertAgree(before, run("recompute", empty.flags(), "--seed-count", "2", "--json"));
      assertThat(run("recompute", empty.flags(), "--campaign", "once", "--inherit", "--json"))
          .as("a second load leaves newer settings alone")
          .contains("\"seedCount\" : 1,", "\"exclude\"");
    }
  }

  @Test
  void loadKeepsTheAttributesThatItsFilesLack() throws IOException {
    try (TestInstallation install = new TestInstallation(folder.resolve("install"), Map.of())) {
      install.start("one");
      install.send(Topic.EDGES, ServiceIT.edges("x", "a", 1, "set"));
      install.send(
          Topic.ACCOUNTS, "{\"layer\":\"x\",\"id\":\"a\",\"threshold\":0.25,\"tags\":[\"out\"]}");
      run("recompute", install.flags());
      run("load", install.flags(), manifest().toString());
      run("export", install.flags(), folder.resolve("export").toString());
    }
    Map<String, Attributes> byId = new HashMap<>();
    MultiplexReader.read(folder.resolve("export"))
        .identities()
        .forEachAttributes((account, values) -> byId.put(account.id(), values));
    assertThat(byId).containsEntry("a", new Attributes(0.25, 2.5, List.of("de", "out", "vip")));
  }

  private Path manifest() throws IOException {
    Files.writeString(
        folder.resolve("x.tsv"),
        "source\ttarget\tweight\na\tb\t0.1\na\tb\t0.2\nc\tb\t1\nsecret\tc\t1\n");
    Files.writeString(
        folder.resolve("y.tsv"),
        "source\ttarget\ttime\np\tq\t2026-01-01\nsecret-too\tp\t2026-01-02\n");
    Files.writeString(
        folder.resolve("people.tsv"), "id\tcost\ttags\na\t2.5\tde|vip\nsecret\t1\tde\n");
    Files.writeString(
        folder.resolve("links.tsv"),
        "layer_a\tid_a\tlayer_b\tid_b\nx\tb\ty\tp\nx\tsecret\ty\tsecret-too\n");
    return Files.writeString(
        folder.resolve("multiplex.json"),
        """
        {"layers":[{"layer":"x","edges":"x.tsv","repeats":"add","accounts":"people.tsv"},
                   {"layer":"y","edges":"y.tsv","model":"LT","halfLife":"30d"}],"overlaps":"links.tsv"}""");
  }

  private static void assertAgree(String result, String other) {
    JsonNode one = Json.parse(result.getBytes(UTF_8));
    JsonNode two = Json.parse(other.getBytes(UTF_8));
    assertThat(one.get("seeds")).isNotEmpty().isEqualTo(two.get("seeds"));
    assertThat(one.get("snapshot")).isEqualTo(two.get("snapshot"));
  }

  private static String run(String subcommand, List<String> flags, String... more) {
    ServiceCommandRun run =
        ServiceCommandRun.run(Stream.concat(flags.stream(), Stream.of(more)).toList(), subcommand);
    assertThat(run.exitCode()).as(run.err()).isZero();
    return run.out();
  }
}
