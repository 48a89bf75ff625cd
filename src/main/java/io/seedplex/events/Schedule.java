package io.seedplex.events;

import io.seedplex.model.InputException;
import io.seedplex.model.TimeSpan;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The times at which a standing campaign or learning runs, given by a period or a cron line. */
public final class Schedule {
  private static final Duration SHORTEST_PERIOD = Duration.ofSeconds(1);

  private final Duration period;
  private final @Nullable CronLine cron;

  private Schedule(Duration period, @Nullable CronLine cron) {
    this.period = period;
    this.cron = cron;
  }

  /** Reads a duration, or a cron line of five fields, or of six with the seconds first. */
  public static Schedule parse(String text, @Nullable String timeZone) {
    ZoneId zone = zone(timeZone);
    List<String> fields = List.of(text.strip().split("\\s+"));
    if (fields.size() < 5 && !text.contains("*")) {
      Duration period = TimeSpan.parse("schedule, unless it is a cron line,", text).duration();
      if (period.compareTo(SHORTEST_PERIOD) < 0) {
        throw new InputException(
            "schedule must be 1s or longer, not " + InputException.quote(text));
      }
      return new Schedule(period, null);
    }
    try {
      return new Schedule(Duration.ZERO, new CronLine(fields, zone));
      // The cron library throws several kinds of exception for a bad line.
    } catch (RuntimeException e) {
      throw new InputException(
          "schedule " + InputException.quote(text) + " is no cron line: " + e.getMessage(), e);
    }
  }

  /** Returns the time of the first run, if the schedule is declared at {@code now}. */
  public Instant firstRun(Instant now) {
    return cron == null ? now : nextRun(now, now);
  }

  /**
   * Returns the time of the run after the one that was {@code due}. Runs that were missed before
   * {@code now} are skipped.
   */
  public Instant nextRun(Instant due, Instant now) {
    if (cron == null) {
      return due.plus(period.multipliedBy(Duration.between(due, now).dividedBy(period) + 1));
    }
    return cron.next(now);
  }

  static ZoneId zone(@Nullable String timeZone) {
    try {
      return timeZone == null ? ZoneOffset.UTC : ZoneId.of(timeZone);
    } catch (DateTimeException e) {
      throw new InputException(
          "timeZone must be one such as Europe/Berlin, not "
              + InputException.quote(String.valueOf(timeZone)),
          e);
    }
  }
}
