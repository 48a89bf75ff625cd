package io.seedplex.files.formats;

import io.seedplex.files.table.Cells;
import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.LineReader;
import io.seedplex.files.text.NumberParser;
import io.seedplex.files.text.ReadOptions.Delimiter;
import io.seedplex.files.text.TextFile;
import io.seedplex.model.InputException;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The reader of Matrix Market files. The matrix must be square, and its entry in row i and column j
 * is an edge from i to j.
 */
final class MatrixMarketReader {
  private static final Pattern BANNER =
      Pattern.compile(
          "%%? ?matrixmarket\\h+matrix\\h+(coordinate|array)\\h+(real|double|integer|pattern)\\h+(general|symmetric)");

  private final LineReader lines;
  private final FileLog log;
  private final NodeEdgeBuffer buffer;
  private final Cells cells;
  private final NumberParser numbers;
  private boolean dense;
  private boolean hasValues;
  private boolean symmetric;
  private int size;

  /**
   * The row and column of the next value of a dense matrix, which lists its values column by
   * column.
   */
  private int row = 1;

  private int column = 1;

  MatrixMarketReader(TextFile file, GraphFile graph) {
    lines = file.lines();
    log = file.log();
    buffer = new NodeEdgeBuffer(file, graph);
    cells = new Cells(Delimiter.SPACE, false, log);
    numbers = new NumberParser(file.options().decimal(), false, log);
  }

  void read() {
    readBanner();
    long expected = readSizes();
    long entries = 0;
    for (; nextRow(); entries++) {
      log.readRow(lines.number(), this::readEntry);
    }
    if (entries != expected) {
      throw log.refusal("it says that it has " + expected + " entries, but has " + entries);
    }
    buffer.finish(!symmetric, size);
  }

  private void readBanner() {
    String text = "";
    while (text.isEmpty() && lines.next()) {
      text = lines.text().strip();
    }
    Matcher banner = BANNER.matcher(text.toLowerCase(Locale.ROOT));
    if (!banner.matches()) {
      throw log.refusal(
          "a graph needs a real, integer or pattern matrix that is general or symmetric, as in \"%%MatrixMarket matrix coordinate real general\", not "
              + InputException.quote(text));
    }
    dense = banner.group(1).equals("array");
    hasValues = dense || !banner.group(2).equals("pattern");
    symmetric = banner.group(3).equals("symmetric");
  }

  /** Reads the line that gives the matrix's size, and returns the number of entries to come. */
  private long readSizes() {
    size = nextRow() ? WholeNumbers.parse(cells.text(0)) : -1;
    int entries = WholeNumbers.parse(cells.text(2));
    if (size < 0 || cells.size() != (dense ? 2 : 3) || (!dense && entries < 0)) {
      throw log.refusal(lines.number(), "the numbers of rows, columns and entries belong here");
    }
    if (WholeNumbers.parse(cells.text(1)) != size) {
      throw log.refusal(
          lines.number(),
          "the matrix is not square, so its rows and columns are not the same nodes");
    }
    if (!dense) {
      return entries;
    }
    return symmetric ? size * (size + 1L) / 2 : (long) size * size;
  }

  private void readEntry() {
    String source = dense ? "" + row : cells.text(0);
    String target = dense ? "" + column : cells.text(1);
    if (dense && ++row > size) {
      column++;
      row = symmetric ? column : 1;
    }
    int width = (dense ? 0 : 2) + (hasValues ? 1 : 0);
    if (cells.size() != width) {
      throw new InputException("it has " + cells.size() + " cells where an entry has " + width);
    }
    double weight = hasValues ? numbers.parse("weight", cells.text(width - 1)) : 1;
    if (weight > 0 || !dense) {
      String from = WholeNumbers.nodeId("a row", source, size);
      buffer.addEdge(null, from, WholeNumbers.nodeId("a column", target, size), weight, null);
    }
  }

  private boolean nextRow() {
    while (lines.next()) {
      cells.split(lines);
      if (cells.size() > 0 && !cells.text(0).startsWith("%")) {
        return true;
      }
    }
    return false;
  }
}
