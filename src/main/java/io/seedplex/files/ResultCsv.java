package io.seedplex.files;

import io.seedplex.model.Result;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The two CSV forms of a result's seeds: one for programs, and one for spreadsheets. */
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

  /** Matches text that no spreadsheet takes for a number, a date, a truth value or a formula. */
  private static final Pattern PLAIN_WORD =
      Pattern.compile("(?i)(?!(true|false)$)\\p{L}[\\p{L}\\p{M}_]*");

  /**
   * Matches the pieces of a text formula. Excel allows 255 characters in each. A piece ends at a
   * semicolon, so that no formula can start there in a spreadsheet that splits at semicolons.
   */
  private static final Pattern PIECE = Pattern.compile("[^;]{1,100};?|;");

  /** Programs may rely on there being exactly these first columns of the {@link SeedRows}. */
  private static final int COLUMNS_FOR_PROGRAMS = 5;

  private ResultCsv() {}

  /**
   * Returns the form for programs. It is often opened in a spreadsheet all the same, so ids that
   * would run or change there get an apostrophe in front.
   */
  public static String of(Result result) {
    return format(result, COLUMNS_FOR_PROGRAMS, ResultCsv::withApostrophe);
  }

  /**
   * Returns the form for spreadsheets, with every column. A byte-order mark names the encoding, and
   * any text that could be misread is a constant formula such as {@code ="1-2"}, which shows as
   * that text.
   */
  public static String forSpreadsheets(Result result) {
    return '\uFEFF' + format(result, SeedRows.HEADER.size(), ResultCsv::asTextFormula);
  }

  private static String format(Result result, int columns, UnaryOperator<String> escape) {
    StringBuilder csv =
        new StringBuilder(String.join(",", SeedRows.HEADER.subList(0, columns))).append("\r\n");
    for (List<@Nullable Object> row : SeedRows.of(result.seeds())) {
      StringJoiner line = new StringJoiner(",", "", "\r\n");
      for (int column = 0; column < columns; column++) {
        Object value = row.get(column);
        line.add(
            value instanceof String text
                ? quoted(escape.apply(text))
                : figure(SeedRows.HEADER.get(column), value));
      }
      csv.append(line);
    }
    return csv.toString();
  }

  /** An estimate is rounded, and a cost is written as it was set. */
  private static String figure(String column, @Nullable Object value) {
    if (value instanceof Double number) {
      return column.equals("cost")
          ? BigDecimal.valueOf(number).stripTrailingZeros().toPlainString()
          : String.format(Locale.ROOT, "%.2f", number);
    }
    return Objects.toString(value, "");
  }

  private static String asTextFormula(String text) {
    return PLAIN_WORD.matcher(text).matches()
        ? text
        : PIECE
            .matcher(text.replaceAll("\\p{Cc}", "?"))
            .results()
            .map(piece -> piece.group().replace("\"", "\"\""))
            .collect(Collectors.joining("\"&\"", "=\"", "\""));
  }

  private static String withApostrophe(String text) {
    boolean needsApostrophe =
        FORMULA.matcher(text).lookingAt() || FRAGILE_NUMBER.matcher(text).matches();
    return (needsApostrophe ? "'" : "") + CONTROL.matcher(text).replaceAll("?");
  }

  private static String quoted(String safe) {
    return safe.matches("[\\p{L}\\p{N}_.-]+") ? safe : '"' + safe.replace("\"", "\"\"") + '"';
  }
}
