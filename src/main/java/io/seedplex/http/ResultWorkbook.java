package io.seedplex.http;

import io.seedplex.files.SeedRows;
import io.seedplex.model.Result;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.regex.Pattern;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.jspecify.annotations.Nullable;

/**
 * A result's {@link SeedRows} as an Excel workbook. Unlike CSV, a workbook says which cells are
 * text, so no spreadsheet takes an id for a date, a number or a formula.
 */
public final class ResultWorkbook {
  static final String MEDIA_TYPE =
      "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

  /**
   * Matches a character that has to be written as {@code _xHHHH_}: one that XML cannot hold, or an
   * underscore that would be read as the start of such an escape.
   */
  private static final Pattern ESCAPED =
      Pattern.compile("[\\x00-\\x08\\x0B-\\x1F\\uFFFE\\uFFFF]|_(?=x\\p{XDigit}{1,4}_)");

  private static final int MAX_COLUMN_WIDTH = 60;

  private ResultWorkbook() {}

  /** Returns a workbook with a sheet of seeds, and one of alternates if the result has any. */
  public static byte[] of(Result result) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(bytes, "Seedplex", null)) {
      fill(book.newWorksheet("Seeds"), result.seeds(), SeedRows.HEADER);
      if (result.alternates() != null && !result.alternates().isEmpty()) {
        // Each alternate's gain is to the same seeds, so the gains have no running total.
        List<String> columns =
            SeedRows.HEADER.stream().filter(name -> !name.equals("reach")).toList();
        fill(book.newWorksheet("Alternates"), result.alternates(), columns);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static void fill(Worksheet sheet, List<Result.Seed> seeds, List<String> columns) {
    List<List<@Nullable Object>> rows = SeedRows.of(seeds);
    for (int column = 0; column < columns.size(); column++) {
      String name = columns.get(column);
      sheet.value(0, column, name);
      sheet.style(0, column).bold().set();
      int index = SeedRows.HEADER.indexOf(name);
      int width = name.length();
      for (int row = 0; row < rows.size(); row++) {
        Object value = rows.get(row).get(index);
        set(sheet, row + 1, column, value);
        width = Math.max(width, value instanceof String text ? text.length() : 10);
      }
      sheet.width(column, Math.min(width + 2, MAX_COLUMN_WIDTH));
    }
    sheet.freezePane(0, 1);
  }

  private static void set(Worksheet sheet, int row, int column, @Nullable Object value) {
    if (value instanceof String text) {
      sheet.value(
          row,
          column,
          ESCAPED
              .matcher(text)
              .replaceAll(found -> "_x%04X_".formatted((int) found.group().charAt(0))));
      // With the text format, a cell also stays text when somebody edits it.
      sheet.style(row, column).format("@").set();
    } else if (value instanceof Number number) {
      sheet.value(row, column, number);
      if (number instanceof Double) {
        sheet.style(row, column).format("#,##0.00").set();
      }
    } else if (value instanceof Boolean flag) {
      sheet.value(row, column, flag);
    }
  }
}
