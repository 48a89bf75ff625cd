package io.seedplex.files.formats;

import io.seedplex.files.table.Cells;
import io.seedplex.files.text.FileLog;
import io.seedplex.model.InputException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A first row of two whole numbers, which may be an edge or the counts of nodes and edges. Only the
 * rest of the file can tell, so the row waits until the end.
 */
final class CountLine {
  /** How far the count of edges may be off: by so many, or by this share. */
  private static final int SLACK = 2;

  private static final double SLACK_SHARE = 0.05;

  /** In a file this small, an edge often comes near the counts by chance. */
  private static final int FEW_ROWS = 20;

  private final List<String> cells;
  private final long line;

  private CountLine(List<String> cells, long line) {
    this.cells = cells;
    this.line = line;
  }

  /** The row, if it could be a line of counts. */
  static @Nullable CountLine of(Cells row, long line) {
    List<String> cells = row.texts();
    return cells.size() == 2
            && cells.stream()
                .allMatch(cell -> WholeNumbers.parse(cell) > 0 && !cell.startsWith("0"))
        ? new CountLine(cells, line)
        : null;
  }

  /** Whether a later row is the same edge, and so takes this one's place. */
  boolean isRepeatedBy(Cells row, EdgeColumns columns) {
    return matches(row, columns.source()) && matches(row, columns.target());
  }

  private boolean matches(Cells row, int column) {
    return column < 2
        && row.to(column) - row.from(column) == cells.get(column).length()
        && row.bytes()[row.from(column)] == cells.get(column).charAt(0)
        && row.text(column).equals(cells.get(column));
  }

  /** Adds the row to the others as an edge, unless it counts them. */
  void resolve(LayerEdges edges, EdgeColumns columns, boolean repeated, FileLog log) {
    int nodes = WholeNumbers.parse(cells.get(0));
    int expected = WholeNumbers.parse(cells.get(1));
    int ids = edges.idCount();
    long off = Math.abs(edges.rows() - expected);
    boolean nodesFit = ids > 0 && ids <= nodes + (edges.rows() > FEW_ROWS ? 1 : 0);
    boolean edgesFit = off <= Math.max(SLACK, SLACK_SHARE * expected);
    int[] ends = {edges.intern("source", cells.get(0)), edges.intern("target", cells.get(1))};
    String quoted = InputException.quote(String.join(" ", cells));
    if (nodesFit && edgesFit && (off > 0 ? edges.rows() <= FEW_ROWS : edges.rows() == 1)) {
      throw log.refusal(
          line,
          quoted
              + " is ambiguous: it may be an edge (--no-header) or the counts of nodes and edges (--header)");
    }
    if (nodesFit && edgesFit) {
      log.guess(
          "line "
              + line
              + " counts nodes and edges"
              + (off == 0 ? "" : ", though " + edges.rows() + " rows follow"),
          "--no-header");
      log.count("nodes without an edge", nodes - ids);
      edges.idle(edges.idCount() - ids);
      return;
    }
    if (nodesFit && nodes <= 2L * ids && expected > nodes) {
      log.guess(
          "line "
              + line
              + ", "
              + quoted
              + ", read as an edge, since "
              + edges.rows()
              + " rows follow",
          "--header");
    }
    if (repeated && !edges.addsRepeats()) {
      edges.replaced();
    } else {
      edges.add(ends[columns.source()], ends[columns.target()], 1, LayerEdges.NO_TIME);
    }
  }
}
