package io.seedplex.files.table;

import io.seedplex.files.text.TextFile;

/** The loop over a table's rows, with the cells and the line of the row that it has reached. */
abstract class TableRowReader {
  final Cells cells;
  long line;

  TableRowReader(TextFile first, TableLayout layout) {
    cells = new Cells(layout.sample().delimiter(), first.options().quotes(), first.log());
  }

  /**
   * Runs {@code action} for each row of data in one file of the table.
   *
   * @param isFirst whether this is the file in which the table's layout was detected, and not a
   *     later file of the same table
   */
  abstract void read(TextFile part, boolean isFirst, Runnable action);
}
