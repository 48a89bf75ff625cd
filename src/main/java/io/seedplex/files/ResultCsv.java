package io.seedplex.files;

import io.seedplex.model.AccountId;
import io.seedplex.model.Result;
import java.util.Locale;
import java.util.regex.Pattern;

/**
 * The CSV form of a result's seeds. Ids that a spreadsheet would run or alter get an apostrophe in
 * front, so the file is safe to open in one.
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

  /**
   * Formats a row for each account of each seed. {@code reach} is the reach of the seeds up to this
   * rank. It and {@code gain} are filled in only on a seed's first row, so that the column of gains
   * adds up to the total.
   */
  public static String of(Result result) {
    StringBuilder csv = new StringBuilder("rank,layer,id,gain,reach\r\n");
    double reach = 0;
    for (Result.Seed seed : result.seeds()) {
      reach += seed.gain();
      String gainAndReach = String.format(Locale.ROOT, "%.2f,%.2f", seed.gain(), reach);
      for (AccountId account : seed.accounts()) {
        csv.append(seed.rank()).append(',').append(cell(account.layer())).append(',');
        csv.append(cell(account.id())).append(',').append(gainAndReach).append("\r\n");
        gainAndReach = ",";
      }
    }
    return csv.toString();
  }

  private static String cell(String text) {
    boolean needsApostrophe =
        FORMULA.matcher(text).lookingAt() || FRAGILE_NUMBER.matcher(text).matches();
    String safe = (needsApostrophe ? "'" : "") + CONTROL.matcher(text).replaceAll("?");
    return safe.matches("[\\p{L}\\p{N}_.-]+") ? safe : '"' + safe.replace("\"", "\"\"") + '"';
  }
}
