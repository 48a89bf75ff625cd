package io.seedplex.files.table;

import static java.util.Objects.requireNonNullElse;

import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.LineReader;
import io.seedplex.files.text.ReadOptions;
import io.seedplex.files.text.ReadOptions.Delimiter;
import io.seedplex.files.text.TextFile;
import io.seedplex.model.InputException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;

/**
 * The first rows of a file, as one delimiter would split them. The table's delimiter, header and
 * columns are all guessed from such samples. Blank rows are left out.
 */
record SampleRows(Delimiter delimiter, List<Row> rows) {
  /**
   * One sampled row. For a comment line, the cells are split from the text after the comment
   * character.
   */
  record Row(long line, String text, List<String> cells, boolean comment) {
    /** A row of a format that has no lines of text. */
    static Row of(long number, List<String> cells) {
      return new Row(number, String.join(" ", cells), cells, false);
    }

    int width() {
      return cells.size();
    }

    long filledCells() {
      return cells.stream().filter(cell -> !cell.isEmpty()).count();
    }
  }

  /**
   * Samples up to {@code maxRows} rows that are not comments, along with the comment lines among
   * them.
   */
  static SampleRows of(TextFile file, Delimiter delimiter, int maxRows) {
    LineReader lines = file.lines().preview();
    Cells cells = new Cells(delimiter, file.options().quotes(), new FileLog("", false));
    List<Row> rows = new ArrayList<>();
    int left = maxRows;
    while (left > 0 && lines.next()) {
      long line = lines.number();
      String text = lines.text();
      int afterMark = afterCommentMark(lines, file.options());
      try {
        cells.split(lines, Math.max(afterMark, lines.from()), afterMark < 0);
      } catch (InputException notWithThisDelimiter) {
        // The sample ends here. If this delimiter is chosen anyway, the error is reported when the
        // row is read.
        break;
      }
      if (cells.size() > 0) {
        rows.add(new Row(line, text, cells.texts(), afterMark >= 0));
        left -= afterMark < 0 ? 1 : 0;
      }
    }
    return new SampleRows(delimiter, rows);
  }

  /**
   * The offset just after a line's comment character, such as #, or -1 if the line does not start
   * with one.
   */
  static int afterCommentMark(LineReader lines, ReadOptions options) {
    String marks = requireNonNullElse(options.comments(), "#%");
    int at = lines.from();
    while (at < lines.to() && lines.bytes()[at] == ' ') {
      at++;
    }
    return at < lines.to() && marks.indexOf(lines.bytes()[at]) >= 0 ? at + 1 : -1;
  }

  List<Row> data() {
    return rows.stream().filter(row -> !row.comment).toList();
  }

  /** The most common number of cells in a row. A tie goes to the larger number. */
  int usualWidth() {
    List<Integer> widths = data().stream().map(Row::width).toList();
    Comparator<Integer> byFrequency = Comparator.comparing(w -> Collections.frequency(widths, w));
    return widths.stream().distinct().max(byFrequency.thenComparing(w -> w)).orElse(0);
  }
}
