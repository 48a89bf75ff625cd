package io.seedplex.files;

import static io.seedplex.files.GraphFixtures.edges;
import static io.seedplex.files.GraphFixtures.notes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class WrittenDatesTest {
  @TempDir Path dir;

  private Path edgeList(String... dates) {
    StringBuilder text = new StringBuilder("source\ttarget\ttime\n");
    for (int i = 0; i < dates.length; i++) {
      text.append(i == 0 ? "a" : "z" + i).append("\tb\t").append(dates[i]).append('\n');
    }
    return GraphFixtures.write(dir, "t.tsv", text.toString());
  }

  private ReadResult readFading(String options) {
    String manifest = "{'layers':[{'layer':'t','edges':'t.tsv','halfLife':'30d'" + options + "}]}";
    return GraphFixtures.read(GraphFixtures.write(dir, "m.json", manifest.replace('\'', '"')));
  }

  private void assertFirstTime(String iso, String options) {
    assertThat(edges(readFading(options)).get(0))
        .isEqualTo("a>b @" + Instant.parse(iso).toEpochMilli());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "14 Mar 2026|2026-03-14T00:00:00Z",
        "2 APRIL 2026 18:45|2026-04-02T18:45:00Z",
        "14-Mar-26|2026-03-14T00:00:00Z",
        "14MAR2026:09:30:00|2026-03-14T09:30:00Z",
        "Sept. 3rd, 2026 at 12:05 a.m.|2026-09-03T00:05:00Z",
        "Sat, 14 Mar 2026 09:30:00 +0100|2026-03-14T08:30:00Z",
        "Sat Mar 14 09:30:00 +0000 2026|2026-03-14T09:30:00Z",
        "14.3.2026 9:30:00,25|2026-03-14T09:30:00.250Z",
        "3/14/26 12:30 PM|2026-03-14T12:30:00Z",
        "3/14/99|1999-03-14T00:00:00Z",
        "05/05/2026|2026-05-05T00:00:00Z",
        "2026/3/4 9:30|2026-03-04T09:30:00Z"
      })
  void aDateWithOneMeaningIsRead(String date, String iso) {
    edgeList(date);

    assertFirstTime(iso, "");
  }

  @ParameterizedTest
  @CsvSource({"13/04/2026, 2026-02-01T00:00:00Z", "04/13/2026, 2026-01-02T00:00:00Z"})
  void aDayAbove12FarDownTheColumnSettlesTheOrder(String last, String iso) {
    String[] dates = new String[20_000];
    Arrays.fill(dates, "01/02/2026");
    dates[dates.length - 1] = last;
    edgeList(dates);

    assertFirstTime(iso, "");
  }

  @Test
  void aTwoDigitYearIsLastIfTheLastNumberVariesLessThanTheFirst() {
    edgeList("14/03/26", "15/03/26");
    assertFirstTime("2026-03-14T00:00:00Z", "");

    edgeList("26/03/14", "26/03/15");
    assertThatThrownBy(() -> readFading("")).hasMessageContaining("--date-order dmy or ymd");
  }

  @Test
  void aColumnThatStaysAmbiguousIsRefusedOnlyWhereTimesMatter() {
    Path file = edgeList("01/02/2026", "03/02/2026");

    assertThatThrownBy(() -> readFading(""))
        .hasMessageContainingAll("\"01/02/2026\" is ambiguous", "--date-order dmy or mdy");
    assertThat(edges(GraphFixtures.read(file))).containsExactly("a>b", "z1>b");
    assertFirstTime("2026-01-02T00:00:00Z", ",'dateOrder':'mdy'");
  }

  @ParameterizedTest
  @CsvSource({
    "03/14/2026, not in the order",
    "31/02/2026, 31/02/2026",
    "14 Mar 2026 9:30 EST, EST",
    "soon, soon"
  })
  void aDateThatDoesNotFitItsColumnIsRefusedOnlyWhereTimesMatter(String date, String cause) {
    Path file = edgeList("14/03/2026", date);

    assertThatThrownBy(() -> readFading("")).hasMessageContainingAll("line 3", cause);
    assertThat(notes(GraphFixtures.read(file)))
        .anyMatch(note -> note.startsWith("some times not used"));
  }

  @Test
  void adoptionsHaveTheSameDates() {
    GraphFixtures.write(dir, "t.tsv", "a\tb\n");
    Path manifest =
        GraphFixtures.write(
            dir,
            "m.json",
            "{\"layers\":[{\"layer\":\"t\",\"edges\":\"t.tsv\"}],\"adoptions\":\"log.csv\"}");
    String log = "user,item,date\n" + "a,x,%s\n".repeat(400) + "b,x,%s\n";
    GraphFixtures.write(
        dir, "log.csv", log.replace("a,x,%s", "a,x,2026-01-02").formatted("2026-01-13"));
    List<Object> iso = GraphFixtures.contents(MultiplexReader.read(manifest));

    GraphFixtures.write(
        dir, "log.csv", log.replace("a,x,%s", "a,x,1/2/2026").formatted("1/13/2026"));

    assertThat(GraphFixtures.contents(MultiplexReader.read(manifest))).isEqualTo(iso);
  }
}
