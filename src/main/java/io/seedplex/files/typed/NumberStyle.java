package io.seedplex.files.typed;

import io.seedplex.files.text.TypedCell;
import java.time.Instant;
import java.util.regex.Pattern;

/**
 * How a spreadsheet shows a cell's number, as far as that changes its meaning.
 *
 * @param isDate whether the number counts days, and is shown as a date or a time of day
 * @param digits the minimum number of digits, reached by adding leading zeros: the format 00000
 *     shows 7 as 00007
 */
record NumberStyle(boolean isDate, int digits) {
  static final NumberStyle PLAIN = new NumberStyle(false, 0);
  private static final NumberStyle DATE = new NumberStyle(true, 0);

  /** A spreadsheet keeps 15 digits of a number, and replaces any later ones by zeros. */
  private static final double EXACT_BELOW = 1e15;

  private static final long DAY_MILLIS = 86_400_000;

  // The day number of 1 January 1970, in the two calendars that a workbook may use.
  private static final int EPOCH_DAY_FROM_1900 = 25_569;
  private static final int EPOCH_DAY_FROM_1904 = 24_107;

  private static final Pattern BUILT_IN_DATE =
      Pattern.compile("1[4-9]|2[0-27-9]|3[0-6]|4[5-7]|5[0-8]");

  /**
   * Matches the parts of a number format that say nothing about dates: quoted text, escaped and
   * padding characters, and colours or locales in brackets.
   */
  private static final Pattern LITERALS = Pattern.compile("\"[^\"]*+\"|[\\\\_*].|\\[[^\\[\\]]*+]");

  private static final Pattern DATE_LETTER = Pattern.compile("(?i)[dmyhs]");

  /** The style of a format that the standard defines, and that a workbook names only by number. */
  static NumberStyle ofBuiltIn(String id) {
    return BUILT_IN_DATE.matcher(id).matches() ? DATE : PLAIN;
  }

  /** The style of a format code such as {@code yyyy-mm-dd} or {@code 0.00 "days"}. */
  static NumberStyle ofCode(String code) {
    if (code.matches("0{2,30}")) {
      return new NumberStyle(false, code.length());
    }
    return DATE_LETTER.matcher(LITERALS.matcher(code).replaceAll("")).find() ? DATE : PLAIN;
  }

  TypedCell cell(double value, boolean datesFrom1904) {
    if (isDate && Double.isFinite(value)) {
      double days = value - (datesFrom1904 ? EPOCH_DAY_FROM_1904 : EPOCH_DAY_FROM_1900);
      return TypedCell.ofTime(Instant.ofEpochMilli(Math.round(days * DAY_MILLIS)));
    }
    TypedCell cell = TypedCell.ofFloat(value, EXACT_BELOW);
    int zeros = digits - cell.text().length();
    return zeros > 0 && value >= 0 && cell.kind() == TypedCell.Kind.EXACT
        ? TypedCell.exact("0".repeat(zeros) + cell.text())
        : cell;
  }
}
