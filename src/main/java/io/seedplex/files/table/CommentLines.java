package io.seedplex.files.table;

import io.seedplex.files.table.SampleRows.Row;
import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.LineReader;
import io.seedplex.files.text.ReadNote;
import io.seedplex.files.text.ReadOptions;
import io.seedplex.files.text.TextFile;
import io.seedplex.model.InputException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The filter of a table's comment lines. A line that starts with # or % is usually a comment, but
 * {@code #love,ann} could be a row whose first id is a hashtag. A line like that is read as a row
 * if ids in the second column start with the same character, and is otherwise refused as ambiguous.
 * It is always a comment if the table's ids are numbers.
 */
final class CommentLines {
  private final ReadOptions options;
  private final FileLog log;
  private final int width;
  private final long lastLineAboveData;
  private final Cells cells;

  /**
   * Whether a line that starts with a comment character, such as #, could be a row of data. It
   * cannot if the user gave {@code --comments}, or if the first column holds only digits and no
   * hashtags are expected.
   */
  private final boolean mayBeRow;

  /**
   * The characters with which ids are known to start, which are those that start a cell of the
   * second column in the table's first rows, and # if hashtags are expected.
   */
  private final Set<Character> idStarts = new HashSet<>();

  /** {@code hashtags} is true if cells in the first column may start with #. */
  CommentLines(TextFile file, TableLayout layout, long lastLineAboveData, boolean hashtags) {
    options = file.options();
    log = file.log();
    width = layout.width();
    this.lastLineAboveData = lastLineAboveData;
    cells = new Cells(layout.sample().delimiter(), options.quotes(), log);
    List<Row> data = layout.data();
    boolean numbered = !data.isEmpty() && data.stream().allMatch(CommentLines::firstCellIsDigits);
    mayBeRow = options.comments() == null && (hashtags || !numbered);
    if (hashtags) {
      idStarts.add('#');
    }
    for (Row row : data) {
      if (row.width() > 1 && row.cells().get(1).length() > 1) {
        idStarts.add(row.cells().get(1).charAt(0));
      }
    }
  }

  private static boolean firstCellIsDigits(Row row) {
    return row.cells().get(0).chars().allMatch(Character::isDigit);
  }

  boolean isComment(LineReader lines) {
    int afterMark = SampleRows.afterCommentMark(lines, options);
    if (afterMark < 0) {
      return false;
    }
    if (lines.number() <= lastLineAboveData) {
      return true;
    }
    if (mayBeRow && looksLikeRow(lines, afterMark)) {
      char mark = (char) lines.bytes()[afterMark - 1];
      if (!idStarts.contains(mark)) {
        throw log.refusal(
            lines.number(),
            "%s is ambiguous: it may be a comment or a row; give --comments '%s' or --comments none"
                .formatted(InputException.quote(lines.text().replace('\t', ' ')), mark));
      }
      log.guess("ids may start with " + mark, "--comments");
      return false;
    }
    log.count(new ReadNote("comment lines", "--comments"), 1);
    return true;
  }

  /**
   * Whether text directly follows the line's comment character, and splits into as many cells as a
   * row of data may have.
   */
  private boolean looksLikeRow(LineReader lines, int afterMark) {
    if (afterMark == lines.to() || " \t#%".indexOf(lines.bytes()[afterMark]) >= 0) {
      return false;
    }
    cells.split(lines, afterMark, false);
    return cells.size() >= Math.min(width, 2) && cells.size() <= width;
  }
}
