package io.seedplex.files;

import io.seedplex.model.Result;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The CSV form of a result's seeds. Ids that a spreadsheet would run as a formula or alter get an
 * apostrophe in front, so the file is safe to open in one.
 */
public final class ResultCsv {
  /**
   * Matches the start of a cell that a spreadsheet would run as a formula, such as {@code =1+1}.
   */
  private static final Pattern FORMULA =
      Pattern.compile("[\\s\\p{Z}\\p{C}]*+[-=+@\\uFF0B\\uFF0D\\uFF1D\\uFF20]|[\\t\\r\\n]");

  /**
   * Matches an id that a spreadsheet would change as a number, such as {@code 007} or {@code 1e5}.
   */
  private static final Pattern FRAGILE_NUMBER = Pattern.compile("0\\d+|\\d{12,}|\\d+[eE]\\d+");

  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\\t\\r\\n]]");

  private ResultCsv() {}

  /** Formats a result's seeds as CSV, with the columns of {@link SeedRows}. */
  public static String of(Result result) {
    StringBuilder csv = new StringBuilder(String.join(",", SeedRows.HEADER)).append("\r\n");
    for (List<@Nullable Object> row : SeedRows.of(result.seeds())) {
      StringJoiner line = new StringJoiner(",", "", "\r\n");
      for (int column = 0; column < row.size(); column++) {
        line.add(cell(SeedRows.HEADER.get(column), row.get(column)));
      }
      csv.append(line);
    }
    return csv.toString();
  }

  /**
   * Formats one cell. Estimates such as gains are rounded to two decimals, and a cost keeps all its
   * digits.
   */
  private static String cell(String column, @Nullable Object value) {
    if (value instanceof Double number) {
      return column.equals("cost")
          ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
          : String.format(Locale.ROOT, "%.2f", number);
    }
    return value instanceof String text ? cell(text) : Objects.toString(value, "");
  }

  private static String cell(String text) {
    boolean needsApostrophe =
        FORMULA.matcher(text).lookingAt() || FRAGILE_NUMBER.matcher(text).matches();
    String safe = (needsApostrophe ? "'" : "") + CONTROL.matcher(text).replaceAll("?");
    return safe.matches("[\\p{L}\\p{N}_.-]+") ? safe : '"' + safe.replace("\"", "\"\"") + '"';
  }
}
