package io.seedplex.files.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.seedplex.files.table.SampleRows.Row;
import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.LineReader;
import io.seedplex.files.text.TextFile;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/**
 * The loop over the rows of a table in delimited text. It leaves out title lines above the header,
 * the header and any repeats of it, and comments.
 */
final class DelimitedRowReader extends TableRowReader {
  private final TableLayout layout;
  private final Predicate<List<String>> isHeader;
  private final boolean hashtags;

  /** {@code hashtags} is true if cells in the first column may start with #. */
  DelimitedRowReader(
      TextFile first, TableLayout layout, Predicate<List<String>> isHeader, boolean hashtags) {
    super(first, layout);
    this.layout = layout;
    this.isHeader = isHeader;
    this.hashtags = hashtags;
  }

  @Override
  void read(TextFile part, boolean isFirst, Runnable action) {
    LineReader lines = part.lines();
    FileLog log = part.log();
    long lastLineAboveData = isFirst ? layout.lastLineAboveData() : headerLine(part);
    CommentLines comments = new CommentLines(part, layout, lastLineAboveData, hashtags);
    Row header = layout.header();
    byte[] headerBytes = header == null ? null : header.text().getBytes(UTF_8);
    while (lines.next()) {
      line = lines.number();
      if (comments.isComment(lines)) {
        continue;
      }
      if (line > lastLineAboveData && headerBytes != null && repeatsHeader(lines, headerBytes)) {
        log.count("repeated headers skipped", 1);
        continue;
      }
      cells.split(lines);
      if (line > lastLineAboveData && cells.size() > 0 && !isEndMark()) {
        log.readRow(line, action);
      }
    }
  }

  /**
   * Returns the line number of the header in a later file of a split table, or 0 if that file
   * starts with data. A header that differs from the first file's is refused, since the columns may
   * differ too.
   */
  private long headerLine(TextFile part) {
    part.lines().bufferFirstLine();
    List<String> headings = layout.headings();
    List<Row> rows =
        SampleRows.of(part, layout.sample().delimiter(), layout.titles().size() + 1).data();
    for (Row row : rows) {
      if (row.cells().equals(headings)) {
        return row.line();
      }
      if (isHeader.test(row.cells())
          || row.cells().stream().anyMatch(cell -> !cell.isEmpty() && headings.contains(cell))) {
        throw part.log().refusal(row.line(), "its header is not that of the first part");
      }
    }
    return 0;
  }

  /** Old Windows programs end a file with Control-Z. */
  private boolean isEndMark() {
    return cells.size() == 1 && cells.text(0).equals("\032");
  }

  private static boolean repeatsHeader(LineReader lines, byte[] header) {
    int from = lines.from() + (lines.startsWithByteOrderMark() ? 3 : 0);
    return lines.to() - from == header.length
        && Arrays.equals(lines.bytes(), from, lines.to(), header, 0, header.length);
  }
}
