package io.seedplex.files.table;

import io.seedplex.files.table.SampleRows.Row;
import io.seedplex.files.text.LineReader;
import io.seedplex.files.text.ReadNote;
import io.seedplex.files.text.ReadOptions.Delimiter;
import io.seedplex.files.text.TextFile;
import io.seedplex.model.InputException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Tells a comment from a row whose first id starts with a comment's mark, as a hashtag does. */
final class CommentLines {
  private final TextFile file;
  private final int width;
  private final long lastAbove;
  private final Cells cells;

  /** False where the user has named the marks, or where no id could start with one. */
  private final boolean inDoubt;

  /** The first characters of the table's other ids. */
  private final Set<Character> idStarts = new HashSet<>();

  CommentLines(TextFile file, TableLayout layout, int width) {
    this.file = file;
    this.width = width;
    lastAbove = layout.lastLineAboveData();
    Delimiter delimiter = layout.sample().delimiter();
    cells = new Cells(delimiter, file.options().quotes(), file.log());
    List<Row> data = layout.data();
    inDoubt =
        file.options().comments() == null
            && (data.isEmpty() || !data.stream().allMatch(CommentLines::startsWithNumbers));
    for (Row row : data) {
      row.cells().stream()
          .skip(1)
          .limit(1)
          .filter(cell -> cell.length() > 1)
          .forEach(cell -> idStarts.add(cell.charAt(0)));
    }
  }

  private static boolean startsWithNumbers(Row row) {
    return row.cells().get(0).chars().allMatch(Character::isDigit);
  }

  boolean isComment(LineReader lines) {
    int afterMark = SampleRows.afterCommentMark(lines, file.options());
    if (afterMark < 0) {
      return false;
    }
    if (lines.number() <= lastAbove) {
      return true;
    }
    if (inDoubt && looksLikeRow(lines, afterMark)) {
      char mark = (char) lines.bytes()[afterMark - 1];
      if (!idStarts.contains(mark)) {
        throw file.log()
            .refusal(
                lines.number(),
                "%s is ambiguous: it may be a comment or a row; give --comments '%s' or --comments none"
                    .formatted(InputException.quote(lines.text().replace('\t', ' ')), mark));
      }
      file.log().guess("ids may start with " + mark, "--comments");
      return false;
    }
    file.log().count(new ReadNote("comment lines", "--comments"), 1);
    return true;
  }

  private boolean looksLikeRow(LineReader lines, int afterMark) {
    if (afterMark == lines.to() || " \t#%".indexOf(lines.bytes()[afterMark]) >= 0) {
      return false;
    }
    cells.split(lines, afterMark, false);
    return cells.size() >= Math.min(width, 2) && cells.size() <= width;
  }
}
