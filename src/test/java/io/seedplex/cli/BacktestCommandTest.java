package io.seedplex.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Times in these files are small numbers of seconds, and the split is at 1000. */
class BacktestCommandTest {
  /**
   * Before the split, ann reaches the most people through bo, hub has the most followers, and busy
   * has the most rows.
   */
  private static final String PAST =
      """
      source target time
      ann bo 1
      bo c1 2
      bo c2 2
      c1 c3 2
      hub h1 3
      hub h2 3
      hub h3 3
      busy x 4
      busy x 5
      busy x 6
      busy x 7
      """;

  @TempDir Path dir;

  @Test
  void interactionsAreScoredDirectlyAndThroughEverLaterRows() throws IOException {
    String later =
        """
        ann bo 1000
        ann bo 1009
        ann new 1002
        bo c1 1001
        c1 c2 1001
        new far 1003
        far ann 1004
        c1 early 1000
        hub h1 1005
        h2 hub 1006
        """;
    JsonNode report = backtest(PAST + later, "-k", 1).json();

    assertThat(ids(report)).containsExactly(List.of("ann"), List.of("hub"), List.of("busy"));
    assertThat(report.findValuesAsText("predictedReach")).containsExactly("5.0", "4.0", "2.0");
    assertThat(report.findValuesAsText("direct")).containsExactly("2.0", "1.0", "0.0");
    assertThat(report.findValuesAsText("throughChains")).containsExactly("4.0", "1.0", "0.0");
    assertThat(report.findValuesAsText("verdict")).containsOnly("unclear");
    assertThat(report.get("before").asInt()).isEqualTo(11);
  }

  @Test
  void theConstraintsAndTheDirectionHoldForAllThreeLists() throws IOException {
    Path tags = Files.writeString(dir.resolve("tags.csv"), "id,tags\nann,a\nbo,a\nhub,a\nnew,a\n");
    String rows = PAST + "new x 1001\nother x 1002\nx hub 1003\n";
    JsonNode report =
        backtest(
                rows,
                "-k",
                2,
                "--direction",
                "reverse",
                "--include",
                "rows:x",
                "--exclude",
                "rows:busy",
                "--accounts",
                tags,
                "--audience",
                "tag=a")
            .json();

    assertThat(ids(report))
        .allSatisfy(list -> assertThat(list).hasSize(2).startsWith("x").doesNotContain("busy"));
    assertThat(ids(report).get(2)).containsExactly("x", "hub");
    assertThat(report.findValuesAsText("direct")).containsOnly("1.0");
  }

  @Test
  void adoptionsAreCreditedOnlyToPostsAfterTheSplit() throws IOException {
    String log =
        """
        id item time
        busy a 1
        busy b 2
        hub old 3
        h1 old 1001
        hub n 1002
        h1 n 1003
        h2 n 1004
        h3 n 1002
        hub m 1005
        ann n 1006
        bo n 1007
        c1 n 1008
        c3 n 1009
        """;
    Path file = Files.writeString(dir.resolve("log.txt"), log);
    JsonNode report =
        backtest(PAST, "-k", 1, "--adoptions", file, "--overrides", "rows.weights=share").json();

    assertThat(ids(report)).containsExactly(List.of("ann"), List.of("hub"), List.of("busy"));
    assertThat(report.findValues("scores"))
        .map(JsonNode::toString)
        .containsExactly(
            "{\"posts\":1.0,\"followed\":3.0,\"followedPerPost\":3.0}",
            "{\"posts\":2.0,\"followed\":2.0,\"followedPerPost\":1.0}",
            "{\"posts\":0.0,\"followed\":0.0}");
    assertThat(run(PAST, "-k", 1, "--adoptions", file, "--overrides", "rows.weights=share").out())
        .contains("too small to tell", "since a list made no post");
  }

  /**
   * The later rows repeat earlier pairs, bring in new people and a new layer, and are mixed among
   * the earlier ones.
   */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "--repeats add --half-life 300s --expire-after 800s",
        "--repeats last --direction both",
        "--repeats add --model auto --adoptions"
      })
  void changingEverythingAfterTheSplitLeavesTheListsAsTheyWere(String flags) throws IOException {
    List<JsonNode> reports = new ArrayList<>();
    for (int future = 1; future <= 2; future++) {
      List<Object> all = new ArrayList<>(List.of("-k", 5, "--epsilon", 0.3));
      all.addAll(List.of(flags.split(" ")));
      if (flags.endsWith("--adoptions")) {
        all.add(
            Files.writeString(
                dir.resolve("log.txt"), "id item time\n" + randomRows(future, "p%d i%d %d\n")));
      }
      reports.add(
          backtest(
                  "source target time weight layer\n" + randomRows(future, "p%d p%d %d %d %s\n"),
                  all.toArray())
              .json());
    }

    assertThat(reports.get(0).findValues("scores"))
        .isNotEqualTo(reports.get(1).findValues("scores"));
    reports.forEach(
        report -> report.get("lists").forEach(list -> ((ObjectNode) list).remove("scores")));
    assertThat(reports.get(0).get("lists")).isEqualTo(reports.get(1).get("lists"));
  }

  /** Returns the same rows before the split for any {@code future}, and others after it. */
  private static String randomRows(int future, String format) {
    Random past = new Random(format.length());
    Random later = new Random(future);
    StringBuilder rows = new StringBuilder();
    for (int i = 0; i < 1500; i++) {
      rows.append(
          format.formatted(
              past.nextInt(1 + past.nextInt(80)),
              past.nextInt(80),
              1 + past.nextInt(999),
              1 + past.nextInt(3),
              i % 2 == 0 ? "chat" : "mail"));
      if (later.nextInt(1 + future) == 0) {
        rows.append(
            format.formatted(
                later.nextInt(60 * future),
                later.nextInt(100),
                1000 + later.nextInt(999),
                50,
                List.of("chat", "mail", "added").get(later.nextInt(1 + future))));
      }
    }
    return rows.toString();
  }

  @ParameterizedTest
  @CsvSource({"ann, won on \"directly\"", "hub, lost on \"directly\""})
  void aLeadThatManySeedsShareIsAVerdict(String popularLater, String verdict) throws IOException {
    StringBuilder rows = new StringBuilder("source target time\n");
    for (int copy = 0; copy < 10; copy++) {
      rows.append(
          PAST.lines()
              .skip(1)
              .map(row -> row + "\n")
              .reduce("", String::concat)
              .replaceAll("([a-z]\\w*)", "$1_" + copy));
      for (int fan = 0; fan < 5; fan++) {
        rows.append("%s_%d fan%d_%2$d 1001\n".formatted(popularLater, copy, fan));
      }
    }
    assertThat(run(rows.toString(), "-k", 10).out()).contains(verdict + " (50 ", "no forecast");
  }

  @Test
  void aLeadFromOneSeedIsNoVerdictHoweverLarge() throws IOException {
    StringBuilder rows = new StringBuilder(PAST);
    for (int fan = 0; fan < 500; fan++) {
      rows.append("ann fan").append(fan).append(" 1001\n");
    }
    assertThat(run(rows.toString(), "-k", 1).out())
        .contains("did not clearly win on \"directly\" (500 ahead");
    assertThat(run(rows.toString(), "-k", 1, "--candidates", "rows:hub").out())
        .contains("did not win against the most followed: they are the same people");
  }

  @Test
  void theDefaultSplitHasFourFifthsOfTheRowsBeforeIt() throws IOException {
    StringBuilder rows = new StringBuilder("source,target,time\nundated,b,\n");
    for (int day = 10; day < 20; day++) {
      rows.append("a,b,2027-03-").append(day).append('\n');
    }
    Path file = Files.writeString(dir.resolve("rows.csv"), rows);
    JsonNode report = CommandRun.of("backtest", file, "-k", 1, "--json").json();

    assertThat(report.get("split").asText()).isEqualTo("2027-03-18T00:00:00Z");
    assertThat(report.get("after").asInt()).isEqualTo(2);
    assertThat(report.at("/warnings/0").asText()).contains("no times, so they count as known");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          a,b,/b,c,                     | -k 1                | needs times to split
          a,b,2027-03-01/b,c,2027-03-01 | -k 1                | no interactions lie before the split
          a,b,2027-03-01/b,c,2027-03-02 | --split 2028-01-01  | after the split, 2028-01-01T00:00:00Z; they run from 2027-03-01
          a,b,2027-03-01/b,c,2027-03-02 | --split soon        | --split "soon" is neither
          a,b,2027-03-01/b,c,2027-03-02 | --as-of 2027-03-02  | give --split
          a,b,2026/b,c,2027             | -k 1                | cannot be split by time
          """)
  void whatCannotBeSplitIsRefused(String rows, String flag, String cause) throws IOException {
    Path file =
        Files.writeString(
            dir.resolve("rows.csv"), "source,target,time\n" + rows.replace('/', '\n'));
    CommandRun run = CommandRun.of("backtest", file, flag.split(" ")[0], flag.split(" ")[1]);

    assertThat(run.exit()).isEqualTo(2);
    assertThat(run.err()).contains(cause);
  }

  private CommandRun backtest(String rows, Object... flags) throws IOException {
    return run(rows, Stream.concat(Stream.of(flags), Stream.of("--json")).toArray());
  }

  private CommandRun run(String rows, Object... flags) throws IOException {
    Path file = Files.writeString(dir.resolve("rows.txt"), rows);
    List<Object> line =
        new ArrayList<>(List.of("backtest", file, "--time-unit", "s", "--split", 1000));
    Collections.addAll(line, flags);
    return CommandRun.of(line.toArray());
  }

  private static List<List<String>> ids(JsonNode report) {
    return report
        .get("lists")
        .valueStream()
        .map(list -> list.get("seeds").findValuesAsText("id"))
        .toList();
  }
}
