package io.seedplex.files.table;

import static java.util.Objects.requireNonNullElse;

import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.LineReader;
import io.seedplex.files.text.ReadOptions;
import io.seedplex.files.text.ReadOptions.Delimiter;
import io.seedplex.files.text.TextFile;
import io.seedplex.model.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The first rows of a file, as one delimiter would split them. Blank rows are left out. */
record SampleRows(Delimiter delimiter, List<Row> rows) {
  /** The cells of a comment are those after its mark. */
  record Row(long line, String text, List<String> cells, boolean comment) {
    int width() {
      return cells.size();
    }

    long filledCells() {
      return cells.stream().filter(cell -> !cell.isEmpty()).count();
    }
  }

  /** Up to {@code most} rows that are not comments, and the comments among them. */
  static SampleRows of(TextFile file, Delimiter delimiter, int most) {
    LineReader lines = file.lines().preview();
    Cells cells = new Cells(delimiter, file.options().quotes(), new FileLog("", false));
    List<Row> rows = new ArrayList<>();
    int left = most;
    while (left > 0 && lines.next()) {
      long line = lines.number();
      String text = lines.text();
      int afterMark = afterCommentMark(lines, file.options());
      try {
        cells.split(lines, Math.max(afterMark, lines.from()), afterMark < 0);
      } catch (InputException notWithThisDelimiter) {
        // If this delimiter is chosen after all, reading the row gives the refusal.
        break;
      }
      if (cells.size() > 0) {
        rows.add(new Row(line, text, cells.texts(), afterMark >= 0));
        left -= afterMark < 0 ? 1 : 0;
      }
    }
    return new SampleRows(delimiter, rows);
  }

  /** Where the text of a comment starts, or -1 if the line is none. */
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

  /** The most common number of cells; the larger of two that are as common. */
  int usualWidth() {
    return data().stream()
        .collect(Collectors.groupingBy(Row::width, Collectors.counting()))
        .entrySet()
        .stream()
        .max(Map.Entry.<Integer, Long>comparingByValue().thenComparing(Map.Entry::getKey))
        .map(Map.Entry::getKey)
        .orElse(0);
  }
}
