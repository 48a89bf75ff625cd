package io.seedplex.files.text;

import static io.seedplex.model.InputException.quote;
import static java.util.Objects.requireNonNullElse;

import io.seedplex.files.text.ReadOptions.DateOrder;
import io.seedplex.model.InputException;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.Month;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The parser of one column's dates as people and spreadsheets write them: with the month's English
 * name, as in {@code 14 Mar 2026}, or as three numbers, as in {@code 14/03/2026}. A clock time and
 * an offset may follow. Three numbers can give day, month and year in several orders. This class
 * keeps the orders that fit every date seen so far, and reads a date only if they all give it the
 * same meaning.
 */
final class WrittenDates {
  private static final String WEEKDAY = "(?:(?:mon|tue|wed|thu|fri|sat|sun)[a-z]{0,6}\\.?,? )?";
  private static final String MONTH = "(?<month>[a-z]{3,9})\\.?";
  private static final String DAY = "(?<day>\\d\\d?)(?:st|nd|rd|th|\\.)?";
  private static final String YEAR = "(?<year>\\d{4}|\\d\\d)";
  private static final String CLOCK =
      "(?:(?:,? (?:at )?|[T:])(?<hour>\\d\\d?):(?<minute>\\d\\d)"
          + "(?::(?<second>\\d\\d)(?:[.,](?<fraction>\\d{1,9}))?)?(?: ?(?<half>[ap])\\.?m\\.?)?"
          + " ?(?:Z|UTC|GMT)?(?<offset>[-+]\\d\\d(?::?\\d\\d)?)?)?";

  private static final Pattern THREE_NUMBERS =
      pattern("(\\d{4}|\\d\\d?)([-/.]) ?(\\d\\d?)\\2 ?(\\d{4}|\\d\\d?)" + CLOCK);

  /**
   * The forms of a date with the month's name. The last is that of the Unix command date: Sat Mar
   * 14 09:30:00 UTC 2026.
   */
  private static final List<Pattern> WITH_MONTH_NAME =
      List.of(
          pattern(DAY + "[-/ ]?" + MONTH + ",?[-/ ]?" + YEAR + CLOCK),
          pattern(MONTH + "[-/ ]" + DAY + ",?[-/ ]" + YEAR + CLOCK),
          pattern("(?<year>\\d{4})[-/ ]" + MONTH + "[-/ ]" + DAY + CLOCK),
          pattern(MONTH + " " + DAY + CLOCK + " (?<year>\\d{4})"));

  private static final Pattern SPACES = Pattern.compile("\\h+");
  private static final int MAX_CHARS = 80;

  /** As in POSIX, the two-digit years from this one on are in the 1900s. */
  private static final int FIRST_OLD_YEAR = 69;

  private final FileLog log;
  private final Set<DateOrder> orders;

  // The numbers seen first and last in dates such as 14/03/26, which have no four-digit year.
  private final BitSet firstNumbers = new BitSet();
  private final BitSet lastNumbers = new BitSet();

  /** {@code given} is null if the order of day, month and year is to be detected. */
  WrittenDates(@Nullable DateOrder given, FileLog log) {
    orders = given == null ? EnumSet.allOf(DateOrder.class) : EnumSet.of(given);
    this.log = log;
  }

  private static Pattern pattern(String date) {
    return Pattern.compile(WEEKDAY + date, Pattern.CASE_INSENSITIVE);
  }

  /**
   * Whether the text is a valid date. Three numbers need only be valid in one order of day, month
   * and year.
   */
  static boolean isDate(String text) {
    return !readings(text).isEmpty();
  }

  /**
   * Rules out each order of day, month and year in which this text is not a valid date. A text that
   * fits none of the remaining orders is ignored.
   */
  void observe(String text) {
    observe(text, readings(text));
  }

  private void observe(String text, Map<DateOrder, Long> readings) {
    if (isSettled() || Collections.disjoint(orders, readings.keySet())) {
      return;
    }
    orders.retainAll(readings.keySet());
    Matcher numbers = THREE_NUMBERS.matcher(text);
    if (numbers.matches() && numbers.group(1).length() <= 2 && numbers.group(4).length() <= 2) {
      firstNumbers.set(Integer.parseInt(numbers.group(1)));
      lastNumbers.set(Integer.parseInt(numbers.group(4)));
    }
    // 14/03/26 could start with its year, but a column usually holds fewer different years than
    // days, so the number that varies less is the year.
    if (orders.size() > 1 && lastNumbers.cardinality() < firstNumbers.cardinality()) {
      orders.remove(DateOrder.YMD);
    }
    if (isSettled()) {
      String order = orders.iterator().next().description();
      log.guess("dates read as " + order + ", which " + quote(text) + " shows", "--date-order");
    }
  }

  boolean isSettled() {
    return orders.size() == 1;
  }

  /**
   * Whether the text could mean different dates, under the orders of day, month and year that are
   * still possible.
   */
  boolean isAmbiguous(String text) {
    return !isSettled() && fitting(readings(text)).size() > 1;
  }

  /**
   * Returns epoch milliseconds, or null if the text is not a date that this class reads. If the
   * date is ambiguous, {@code findOrder} first gets the chance to {@link #observe} more of the
   * column.
   */
  @Nullable Long millis(String text, Runnable findOrder) {
    Map<DateOrder, Long> readings = readings(text);
    if (readings.isEmpty()) {
      return null;
    }
    observe(text, readings);
    List<Long> times = fitting(readings);
    if (times.size() > 1) {
      findOrder.run();
      times = fitting(readings);
    }
    if (times.size() == 1) {
      return times.get(0);
    }
    String possible =
        orders.stream().map(DateOrder::description).collect(Collectors.joining(" or "));
    throw new InputException(
        times.isEmpty()
            ? "%s is not in the order of the others, %s (--date-order)"
                .formatted(quote(text), possible)
            : "%s is ambiguous: it may be %s; write ISO 8601, or give --date-order %s"
                .formatted(
                    quote(text),
                    possible,
                    orders.stream().map(DateOrder::word).collect(Collectors.joining(" or "))));
  }

  private List<Long> fitting(Map<DateOrder, Long> readings) {
    return orders.stream().map(readings::get).filter(Objects::nonNull).distinct().toList();
  }

  /**
   * The epoch milliseconds that the text means under each order of day, month and year in which it
   * is valid. A date with a month's name, or with four digits first, means the same under all
   * orders.
   */
  private static Map<DateOrder, Long> readings(String raw) {
    Map<DateOrder, Long> readings = new EnumMap<>(DateOrder.class);
    if (raw.length() > MAX_CHARS) {
      return readings;
    }
    String text = SPACES.matcher(raw).replaceAll(" ");
    Matcher numbers = THREE_NUMBERS.matcher(text);
    boolean numeric = numbers.matches();
    boolean oneMeaning = !numeric || numbers.group(1).length() == 4;
    Long only =
        !oneMeaning ? null : numeric ? inOrder(numbers, DateOrder.YMD) : withMonthName(text);
    for (DateOrder order : DateOrder.values()) {
      Long time = oneMeaning ? only : inOrder(numbers, order);
      if (time != null) {
        readings.put(order, time);
      }
    }
    return readings;
  }

  private static @Nullable Long inOrder(Matcher date, DateOrder order) {
    String first = date.group(1);
    String middle = date.group(3);
    String last = date.group(4);
    return switch (order) {
      case DMY -> toMillis(last, Integer.parseInt(middle), first, date);
      case MDY -> toMillis(last, Integer.parseInt(first), middle, date);
      case YMD -> toMillis(first, Integer.parseInt(middle), last, date);
    };
  }

  private static @Nullable Long withMonthName(String text) {
    for (Pattern form : WITH_MONTH_NAME) {
      Matcher date = form.matcher(text);
      if (date.matches()) {
        String name = date.group("month").toUpperCase(Locale.ROOT);
        int month =
            Arrays.stream(Month.values())
                .filter(each -> each.name().startsWith(name))
                .mapToInt(Month::getValue)
                .sum();
        return toMillis(date.group("year"), month, date.group("day"), date);
      }
    }
    return null;
  }

  /** Returns null if there is no such day or time. A time without an offset is in UTC. */
  private static @Nullable Long toMillis(String year, int month, String day, Matcher clock) {
    int number = Integer.parseInt(year);
    int fullYear = year.length() == 4 ? number : number + (number < FIRST_OLD_YEAR ? 2000 : 1900);
    int dayOfMonth = Integer.parseInt(day);
    if (year.length() == 1
        || month < 1
        || month > 12
        || !YearMonth.of(fullYear, month).isValidDay(dayOfMonth)) {
      return null;
    }
    try {
      ZoneOffset offset = ZoneOffset.of(requireNonNullElse(clock.group("offset"), "Z"));
      return LocalDate.of(fullYear, month, dayOfMonth)
          .atTime(clockTime(clock))
          .toInstant(offset)
          .toEpochMilli();
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static LocalTime clockTime(Matcher clock) {
    int hour = Integer.parseInt(requireNonNullElse(clock.group("hour"), "0"));
    String half = clock.group("half");
    if (half != null && hour <= 12) {
      hour = hour % 12 + (half.equalsIgnoreCase("p") ? 12 : 0);
    }
    String nanos = requireNonNullElse(clock.group("fraction"), "") + "000000000";
    return LocalTime.of(
        hour,
        Integer.parseInt(requireNonNullElse(clock.group("minute"), "0")),
        Integer.parseInt(requireNonNullElse(clock.group("second"), "0")),
        Integer.parseInt(nanos.substring(0, 9)));
  }
}
