package io.seedplex.events;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.seedplex.model.InputException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ScheduleTest {
  private static List<String> runs(String line, String zone, String after, int count) {
    Schedule schedule = Schedule.parse(line, zone);
    Instant start = OffsetDateTime.parse(after).toInstant();
    return Stream.iterate(schedule.firstRun(start), run -> schedule.nextRun(run, run))
        .limit(count)
        .map(run -> run.atZone(ZoneId.of(zone)).toOffsetDateTime().toString())
        .toList();
  }

  private static List<String> runs(String line, int count) {
    return runs(line, "UTC", "2027-01-01T00:00Z", count);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "0 6 * * SUN-THU|0 6 * * 0,1,2,3,4",
        "0 6 * * sun-thu/2|0 6 * * 0,2,4",
        "0 6 * * 7-4|0 6 * * 0-4",
        "0 6 * * 5-0|0 6 * * 5,6,7",
        "0 6 * * WED,FRI-MON|0 6 * * 0,1,3,5,6",
        "0 6 * * SUN-SAT|0 6 * * *",
        "0 6 * * SAT-SUN|0 6 * * 0,6",
        "0 6 * * SUN-SUN|0 6 * * 0",
        "0 6 * * SUN-0|0 6 * * 0",
        "0 0 6 * * SUN-THU|0 6 * * 0-4",
        "0 0 6 * * FRI-MON|0 6 * * 0,1,5,6",
        "0 6 1 NOV-FEB *|0 6 1 1,2,11,12 *",
        "0 22-2 * * *|0 0,1,2,22,23 * * *",
        "0 6 30-2 * *|0 6 1,2,30,31 * *"
      })
  void aRangeMayStartOnSundayOrWrapAround(String line, String listed) {
    assertThat(runs(line, 20)).isEqualTo(runs(listed, 20));
  }

  @ParameterizedTest
  @ValueSource(strings = {"0 6 * * 9-2", "0 24-2 * * *", "0 6 5-0 * *", "0 6 * * SUN-XYZ"})
  void aRangeOutsideItsFieldIsRefused(String line) {
    assertThatThrownBy(() -> Schedule.parse(line, null)).isInstanceOf(InputException.class);
  }

  @Test
  void fiveFieldsRunOnTheDayOrTheWeekdayAndSixNeedBoth() {
    assertThat(runs("0 6 13 * FRI", 3))
        .containsExactly("2027-01-01T06:00Z", "2027-01-08T06:00Z", "2027-01-13T06:00Z");
    assertThat(runs("0 0 6 13 * FRI", 2)).containsExactly("2027-08-13T06:00Z", "2028-10-13T06:00Z");
  }

  @ParameterizedTest
  @CsvSource({
    "30 2 * * *,    Europe/Berlin,       2027-03-27T12:00Z, 2027-03-28T03:00+02:00, 2027-03-29T02:30+02:00",
    "0 30 2 * * *,  Europe/Berlin,       2027-03-28T00:59:59.9Z, 2027-03-28T03:00+02:00, 2027-03-29T02:30+02:00",
    "*/10 2 * * *,  Europe/Berlin,       2027-03-27T12:00Z, 2027-03-28T03:00+02:00, 2027-03-29T02:00+02:00",
    "0 2-3 * * *,   Europe/Berlin,       2027-03-27T12:00Z, 2027-03-28T03:00+02:00, 2027-03-29T02:00+02:00",
    "0 2 28 3 *,    Europe/Berlin,       2026-06-01T00:00Z, 2027-03-28T03:00+02:00, 2028-03-28T02:00+02:00",
    "30 2 * * MON,  Europe/Berlin,       2027-03-27T12:00Z, 2027-03-29T02:30+02:00, 2027-04-05T02:30+02:00",
    "30 3 * * *,    Europe/Berlin,       2027-03-27T12:00Z, 2027-03-28T03:30+02:00, 2027-03-29T03:30+02:00",
    "0 2 * * SUN,   America/New_York,    2027-03-08T12:00Z, 2027-03-14T03:00-04:00, 2027-03-21T02:00-04:00",
    "0 0 * * *,     America/Havana,      2027-03-13T12:00Z, 2027-03-14T01:00-04:00, 2027-03-15T00:00-04:00",
    "15 2 * * *,    Australia/Lord_Howe, 2027-10-02T00:00Z, 2027-10-03T02:30+11:00, 2027-10-04T02:15+11:00"
  })
  void runsThatTheClocksSkipHappenOnceAtTheChange(
      String line, String zone, String after, String first, String second) {
    assertThat(runs(line, zone, after, 2)).containsExactly(first, second);
  }

  @Test
  void inTheHourThatTheClocksRepeatADailyRunHappensOnceAndAnHourlyOneTwice() {
    assertThat(runs("30 2 * * *", "Europe/Berlin", "2027-10-30T12:00Z", 2))
        .containsExactly("2027-10-31T02:30+02:00", "2027-11-01T02:30+01:00");
    assertThat(runs("30 * * * *", "Europe/Berlin", "2027-10-31T00:00Z", 2))
        .containsExactly("2027-10-31T02:30+02:00", "2027-10-31T02:30+01:00");
  }
}
