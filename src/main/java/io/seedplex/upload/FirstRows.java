package io.seedplex.upload;

import io.seedplex.events.Json;
import io.seedplex.events.JsonFields;
import io.seedplex.files.packing.InputOpener;
import io.seedplex.files.table.Table;
import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.ReadOptions;
import io.seedplex.files.text.TextFile;
import io.seedplex.model.InputException;
import java.util.List;
import java.util.stream.Stream;

/** A look at the start of a table, cut to a size that a page can show. */
final class FirstRows {
  private static final int ROWS = 6;
  private static final int COLUMNS = 50;
  private static final int CHARACTERS = 100;

  private FirstRows() {}

  /** Returns no rows for a file that cannot be opened, which its reader reports. */
  static List<List<String>> of(UploadedFile file, ReadOptions options) {
    JsonFields noHeader =
        new JsonFields(Json.MAPPER.createObjectNode().put("header", false), "reading");
    try {
      FileLog unused = new FileLog(file.name(), true);
      return InputOpener.read(
          file.path(), options.with(noHeader), unused, bytes -> {}, FirstRows::read);
    } catch (InputException e) {
      return List.of();
    }
  }

  private static List<List<String>> read(TextFile file) {
    Table table = new Table(file, cells -> false);
    return Stream.concat(Stream.of(table.headings()), table.sample().stream())
        .filter(row -> !row.isEmpty())
        .limit(ROWS)
        .map(row -> row.stream().limit(COLUMNS).map(FirstRows::shorten).toList())
        .toList();
  }

  private static String shorten(String cell) {
    return cell.codePointCount(0, cell.length()) <= CHARACTERS
        ? cell
        : cell.substring(0, cell.offsetByCodePoints(0, CHARACTERS)) + "…";
  }
}
