package io.seedplex.files.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.seedplex.files.text.ReadOptions.EpochUnit;
import io.seedplex.model.InputException;
import io.seedplex.model.Times;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads one file's times: ISO 8601, or numbers since 1970 in a unit that their size shows. */
public final class TimeParser {
  /** The seconds of the years 1979 to 2103. As milliseconds, these are all early in 1970. */
  private static final double FIRST_SECOND = 3e8;

  private static final double LAST_SECOND = 4.2e9;
  private static final Pattern NUMBER =
      Pattern.compile("-?\\d{1,19}(\\.\\d{1,12})?([eE]\\+?\\d\\d?)?");
  private static final Pattern DATE =
      Pattern.compile(
          "\\d{4}[-/.]\\d\\d?[-/.]\\d\\d?\\b.*|\\d{4}-\\d\\d-\\d\\dT.*|\\d\\d?[-/.]\\d\\d?[-/.]\\d{2}(\\d\\d)?( .*)?");
  private static final Pattern CALENDAR =
      Pattern.compile("(19|20)\\d\\d((0[1-9]|1[0-2])[0-3]\\d)?");

  /** A spreadsheet's days since 1900, for this century's first half. */
  private static final Pattern SERIAL_DAY = Pattern.compile("(3[6-9]|4\\d|5[0-4])\\d{3}(\\.\\d+)?");

  private static final Pattern YEAR_FIRST = Pattern.compile("^(\\d{4})[/.](\\d\\d)[/.]");
  private static final Pattern ZONE = Pattern.compile(" ?(?:UTC|GMT)$| ([-+][\\d:]{2,5})$");

  private static final EpochUnit[] UNITS = EpochUnit.values();

  private final FileLog log;
  private final boolean stated;
  private @Nullable EpochUnit unit;

  public TimeParser(@Nullable EpochUnit unit, FileLog log) {
    this.unit = unit;
    this.log = log;
    stated = unit != null;
  }

  /** Whether this is far more likely a time than a weight. */
  public static boolean looksLikeTime(String text) {
    return NUMBER.matcher(text).matches()
        ? unitOf(Double.parseDouble(text)) != null
        : DATE.matcher(text).matches();
  }

  /** Whether this is a time in a form that can be read. */
  public static boolean isReadable(String text) {
    try {
      if (!NUMBER.matcher(text).matches()) {
        iso(text);
      }
      return true;
    } catch (InputException e) {
      return false;
    }
  }

  /** Why a column that starts with these cannot be trusted to date its edges; null if it can. */
  public @Nullable String whyUnreliable(List<String> texts) {
    if (texts.isEmpty()) {
      return null;
    }
    String first = InputException.quote(texts.get(0));
    if (texts.stream().noneMatch(TimeParser::isReadable)) {
      return first + " is neither ISO 8601 (2027-03-01T09:00:00Z) nor epoch time";
    }
    return !stated
            && texts.stream()
                .allMatch(text -> isYearOrDate(text) || SERIAL_DAY.matcher(text).matches())
        ? first
            + " is ambiguous: it looks like a year or a day, not epoch time; write ISO 8601, or give --time-unit"
        : null;
  }

  /** Years, and dates such as 20270301, which are no weights and no epoch times either. */
  public static boolean isYearOrDate(String text) {
    return CALENDAR.matcher(text).matches();
  }

  /** Takes the unit from the middle one of some of the file's times. */
  public void detectUnit(List<String> texts) {
    double[] numbers =
        texts.stream()
            .filter(text -> NUMBER.matcher(text).matches())
            .mapToDouble(Double::parseDouble)
            .filter(number -> number != 0)
            .sorted()
            .toArray();
    if (unit != null || numbers.length == 0) {
      return;
    }
    EpochUnit likely = unitOf(numbers[numbers.length / 2]);
    unit = requireNonNullElse(likely, EpochUnit.MS);
    if (likely == null) {
      log.guess("times read as epoch milliseconds, though that makes them odd", "--time-unit");
    } else if (likely != EpochUnit.MS) {
      String word = likely == EpochUnit.S ? "" : likely == EpochUnit.US ? "micro" : "nano";
      log.guess("times read as epoch " + word + "seconds", "--time-unit");
    }
  }

  /** Epoch milliseconds. */
  public long millis(byte[] bytes, int from, int to) {
    long value = 0;
    int at = from;
    for (; at < to && bytes[at] >= '0' && bytes[at] <= '9'; at++) {
      value = 10 * value + bytes[at] - '0';
    }
    if (at == to && to - from <= 13 && (unit == EpochUnit.S || unit == EpochUnit.MS)) {
      checkUnit((double) value);
      return Times.check("time", unit == EpochUnit.S ? 1000 * value : value);
    }
    return millis(new String(bytes, from, to - from, UTF_8));
  }

  public long millis(String text) {
    if (!NUMBER.matcher(text).matches()) {
      return iso(text);
    }
    if (unit == null) {
      detectUnit(List.of(text));
    }
    checkUnit(Double.parseDouble(text));
    int places = 3 - 3 * requireNonNullElse(unit, EpochUnit.MS).ordinal();
    BigDecimal millis = new BigDecimal(text).scaleByPowerOfTen(places);
    return Times.check("time", (long) millis.setScale(0, RoundingMode.HALF_UP).doubleValue());
  }

  private void checkUnit(double value) {
    EpochUnit likely = stated ? null : unitOf(value);
    if (likely != null && likely != unit) {
      throw new InputException(
          "the unit of the time %.0f is ambiguous, since other rows differ (--time-unit)"
              .formatted(value));
    }
  }

  private static @Nullable EpochUnit unitOf(double value) {
    double scale = 1;
    for (EpochUnit unit : UNITS) {
      if (value >= FIRST_SECOND * scale && value <= LAST_SECOND * scale) {
        return unit;
      }
      scale *= 1000;
    }
    return null;
  }

  private static long iso(String text) {
    String dashed = YEAR_FIRST.matcher(text).replaceFirst("$1-$2-");
    Matcher zone = ZONE.matcher(dashed);
    if (dashed.contains(":") && zone.find()) {
      dashed = dashed.substring(0, zone.start()) + requireNonNullElse(zone.group(1), "Z");
    }
    return Times.parse("time", dashed);
  }
}
