package io.seedplex.files.text;

import java.time.LocalDate;
import java.time.Month;
import java.time.Year;

/**
 * A quick parser of the forms of ISO 8601 that programs write: 2027-03-01, and 2027-03-01T09:00:00
 * with an optional fraction and an optional Z or +01:00. A space may stand for the T. The JDK's
 * parser would take far longer than reading the rest of a row, so it gets only the texts that this
 * one rejects.
 */
final class IsoTimes {
  /** The result for a text that is not a valid time in one of the forms that this class parses. */
  static final long OTHER_FORM = Long.MIN_VALUE;

  private static final String DATE = "0000-00-00";
  private static final String CLOCK = "00:00:00";
  private static final String OFFSET = "00:00";
  private static final int MAX_FRACTION_DIGITS = 9;
  private static final int MAX_OFFSET_HOURS = 18;

  private IsoTimes() {}

  /** Returns epoch milliseconds, or {@link #OTHER_FORM}. A time without an offset is in UTC. */
  static long millis(byte[] text, int from, int to) {
    if (!matches(DATE, text, from, to)) {
      return OTHER_FORM;
    }
    int year = 100 * twoDigits(text, from) + twoDigits(text, from + 2);
    int month = twoDigits(text, from + 5);
    int day = twoDigits(text, from + 8);
    // An offset could carry a time in the year 9999 past the latest that Seedplex accepts.
    boolean valid = year < 9999 && month >= 1 && month <= 12 && day >= 1;
    if (!valid || day > Month.of(month).length(Year.isLeap(year))) {
      return OTHER_FORM;
    }
    int at = from + DATE.length();
    long ofDay = at == to ? 0 : timeOfDay(text, at, to);
    return ofDay == OTHER_FORM
        ? OTHER_FORM
        : 86_400_000 * LocalDate.of(year, month, day).toEpochDay() + ofDay;
  }

  /** Parses all that follows the date, into milliseconds since that date's midnight in UTC. */
  private static long timeOfDay(byte[] text, int from, int to) {
    if ((text[from] != 'T' && text[from] != ' ') || !matches(CLOCK, text, from + 1, to)) {
      return OTHER_FORM;
    }
    int hour = twoDigits(text, from + 1);
    int minute = twoDigits(text, from + 4);
    int second = twoDigits(text, from + 7);
    long millis = 1000L * (3600 * hour + 60 * minute + second);
    int at = from + 1 + CLOCK.length();
    if (matches(".0", text, at, to)) {
      int end = Math.min(to, ++at + MAX_FRACTION_DIGITS);
      for (long scale = 100; at < end && isDigit(text[at]); at++, scale /= 10) {
        millis += scale * (text[at] - '0');
      }
    }
    long offset = offset(text, at, to);
    return hour > 23 || minute > 59 || second > 59 || offset == OTHER_FORM
        ? OTHER_FORM
        : millis - offset;
  }

  private static long offset(byte[] text, int from, int to) {
    if (from == to || (from + 1 == to && text[from] == 'Z')) {
      return 0;
    }
    boolean signed = text[from] == '+' || text[from] == '-';
    if (!signed || to - from != 1 + OFFSET.length() || !matches(OFFSET, text, from + 1, to)) {
      return OTHER_FORM;
    }
    int hours = twoDigits(text, from + 1);
    int minutes = twoDigits(text, from + 4);
    return hours >= MAX_OFFSET_HOURS || minutes > 59
        ? OTHER_FORM
        : (text[from] == '-' ? -60_000L : 60_000L) * (60 * hours + minutes);
  }

  /** Whether the text starts with {@code shape}, in which each 0 stands for any digit. */
  private static boolean matches(String shape, byte[] text, int from, int to) {
    boolean matches = to - from >= shape.length();
    for (int i = 0; matches && i < shape.length(); i++) {
      matches =
          shape.charAt(i) == '0' ? isDigit(text[from + i]) : text[from + i] == shape.charAt(i);
    }
    return matches;
  }

  private static boolean isDigit(byte character) {
    return character >= '0' && character <= '9';
  }

  private static int twoDigits(byte[] text, int at) {
    return 10 * (text[at] - '0') + text[at + 1] - '0';
  }
}
