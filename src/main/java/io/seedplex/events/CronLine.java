package io.seedplex.events;

import com.cronutils.model.CronType;
import com.cronutils.model.definition.CronDefinitionBuilder;
import com.cronutils.model.time.ExecutionTime;
import com.cronutils.parser.CronParser;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoUnit;
import java.time.zone.ZoneOffsetTransition;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A cron line in a time zone. The library cron-utils finds the matching clock times. This class
 * adds ranges that wrap around, such as {@code FRI-MON}, and decides what happens when the clocks
 * change.
 */
final class CronLine {
  private static final Pattern RANGE = Pattern.compile("(\\w+)-(\\w+)(?:/([1-9]\\d?))?");

  /** The fields of a line of six. A line of five lacks the first. */
  private static final List<CronField> FIELDS =
      List.of(
          new CronField(0, 60, ""),
          new CronField(0, 60, ""),
          new CronField(0, 24, ""),
          new CronField(1, 31, ""),
          new CronField(1, 12, "JAN FEB MAR APR MAY JUN JUL AUG SEP OCT NOV DEC"),
          new CronField(0, 7, "SUN MON TUE WED THU FRI SAT SUN"));

  private final ExecutionTime times;
  private final ZoneId zone;

  /** Throws some {@link RuntimeException} if the fields are not a valid cron line. */
  CronLine(List<String> fields, ZoneId zone) {
    int skipped = FIELDS.size() - fields.size();
    if (skipped != 0 && skipped != 1) {
      throw new IllegalArgumentException("it has " + fields.size() + " fields, not five or six");
    }
    String line =
        IntStream.range(0, fields.size())
            .mapToObj(i -> FIELDS.get(i + skipped).withoutWrapping(fields.get(i)))
            .collect(Collectors.joining(" "));
    CronType type = skipped == 0 ? CronType.SPRING53 : CronType.UNIX;
    CronParser parser = new CronParser(CronDefinitionBuilder.instanceDefinitionFor(type));
    times = ExecutionTime.forCron(parser.parse(line));
    this.zone = zone;
    if (next(Instant.EPOCH).equals(Instant.MAX)) {
      throw new IllegalArgumentException("it names no day that exists");
    }
  }

  /**
   * Returns the first run after {@code now}, or {@link Instant#MAX} if there is none. Runs at clock
   * times that a change of the clocks skips become one run, at the moment of the change.
   */
  Instant next(Instant now) {
    Instant after = now.truncatedTo(ChronoUnit.SECONDS);
    Instant run =
        times.nextExecution(after.atZone(zone)).map(ZonedDateTime::toInstant).orElse(Instant.MAX);
    ZoneOffsetTransition change = zone.getRules().nextTransition(after);
    while (change != null && !run.equals(Instant.MAX) && change.getInstant().isBefore(run)) {
      if (change.isGap() && skipsRun(change)) {
        return change.getInstant();
      }
      change = zone.getRules().nextTransition(change.getInstant());
    }
    return run;
  }

  /**
   * Returns whether a clock change skips a time that the cron line matches. It looks for that time
   * in UTC, where every clock time exists.
   */
  private boolean skipsRun(ZoneOffsetTransition change) {
    LocalDateTime lastBefore = change.getDateTimeBefore().minusSeconds(1);
    return times
        .nextExecution(lastBefore.atZone(ZoneOffset.UTC))
        .filter(run -> run.toLocalDateTime().isBefore(change.getDateTimeAfter()))
        .isPresent();
  }

  /**
   * One field of a cron line, which has {@code count} values from {@code first} on.
   *
   * @param names the values' names in order, separated by spaces. Sunday is both 0 and 7.
   */
  private record CronField(int first, int count, String names) {
    /** Writes each range that wraps around as a list, so {@code FRI-MON} becomes 5,6,0,1. */
    String withoutWrapping(String field) {
      return Arrays.stream(field.split(",", -1)).map(this::expand).collect(Collectors.joining(","));
    }

    private String expand(String item) {
      Matcher range = RANGE.matcher(item);
      if (!range.matches()) {
        return item;
      }
      int from = value(range.group(1));
      int to = value(range.group(2));
      if (to < first || from <= to) {
        return item;
      }
      int step = range.group(3) == null ? 1 : Integer.parseInt(range.group(3));
      return IntStream.iterate(from, value -> value <= to + count, value -> value + step)
          .mapToObj(value -> String.valueOf(first + (value - first) % count))
          .distinct()
          .collect(Collectors.joining(","));
    }

    /** Returns -1 for a text that is not a value of this field. {@code SUN} is 7. */
    private int value(String text) {
      List<String> named = List.of(names.split(" "));
      if (text.matches("\\d\\d?")) {
        int number = Integer.parseInt(text);
        return number < first + Math.max(count, named.size()) ? number : -1;
      }
      int index = named.lastIndexOf(text.toUpperCase(Locale.ROOT));
      return index < 0 ? -1 : first + index;
    }
  }
}
