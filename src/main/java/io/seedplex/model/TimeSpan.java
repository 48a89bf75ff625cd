package io.seedplex.model;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonValue;
import java.time.DateTimeException;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A length of time as users write it: {@code 500ms}, {@code 90s}, {@code 1h30m}, {@code P30D}. */
public record TimeSpan(long millis) {
  private static final Pattern PART =
      Pattern.compile("\\G\\s*(\\d{1,15}(?:\\.\\d{1,9})?)\\s*(ms|[smhdw])");
  private static final List<String> UNITS = List.of("d", "h", "m", "s", "ms", "w");
  private static final long[] UNIT_MILLIS = {86_400_000, 3_600_000, 60_000, 1000, 1, 604_800_000};
  private static final long LONGEST = Duration.ofDays(365_000).toMillis();

  /** Parses a length of time of at least 1 ms. An error calls the field {@code what}. */
  public static TimeSpan parse(String what, String text) {
    double millis = millisOf(text.strip().toLowerCase(Locale.ROOT));
    if (!(millis >= 1 && millis <= LONGEST)) {
      throw new InputException(
          "%s must be a length of time such as 90s, 15m, 12h or 30d, not %s"
              .formatted(what, InputException.quote(text)));
    }
    return new TimeSpan(Math.round(millis));
  }

  @JsonCreator
  static TimeSpan of(String text) {
    return parse("a duration", text);
  }

  private static double millisOf(String text) {
    if (text.startsWith("p")) {
      try {
        return (double) Duration.parse(text).toMillis();
      } catch (DateTimeException | ArithmeticException e) {
        return Double.NaN;
      }
    }
    double millis = 0;
    int end = 0;
    for (Matcher part = PART.matcher(text); part.find(); end = part.end()) {
      millis += Double.parseDouble(part.group(1)) * UNIT_MILLIS[UNITS.indexOf(part.group(2))];
    }
    return end == text.length() ? millis : Double.NaN;
  }

  public Duration duration() {
    return Duration.ofMillis(millis);
  }

  @JsonValue
  @Override
  public String toString() {
    int unit = 0;
    while (millis % UNIT_MILLIS[unit] != 0) {
      unit++;
    }
    return millis / UNIT_MILLIS[unit] + UNITS.get(unit);
  }
}
