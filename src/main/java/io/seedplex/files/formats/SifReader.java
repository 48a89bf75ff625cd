package io.seedplex.files.formats;

import static java.util.Objects.requireNonNullElse;

import io.seedplex.files.table.Cells;
import io.seedplex.files.text.LineReader;
import io.seedplex.files.text.ReadOptions.Delimiter;
import io.seedplex.files.text.TextFile;
import io.seedplex.model.InputException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/**
 * The reader of Cytoscape's simple interaction format. A row is a source, the kind of interaction
 * and one or more targets, as in {@code ann knows bo cy}, or else a node alone. Cells are separated
 * by tabs, or by spaces in a file whose first rows have no tab.
 */
final class SifReader {
  private final TextFile file;
  private final GraphFile graph;
  private final NodeEdgeBuffer buffer;
  private final Cells cells;
  private final boolean kindsAreLayers;
  private final Set<String> loneNodes = new HashSet<>();

  SifReader(TextFile file, GraphFile graph) {
    this.file = file;
    this.graph = graph;
    buffer = new NodeEdgeBuffer(file, graph);
    kindsAreLayers = !"none".equalsIgnoreCase(file.options().columns().get("layer"));
    Delimiter delimiter =
        requireNonNullElse(
            file.options().delimiter(),
            hasTab(file.lines().preview()) ? Delimiter.TAB : Delimiter.SPACE);
    cells = new Cells(delimiter, file.options().quotes(), file.log());
  }

  /**
   * Whether the file starts with an edge list's header. SIF has no header, so such a file is an
   * edge list, whatever its extension.
   */
  static boolean hasHeader(TextFile file) {
    LineReader first = file.lines().preview();
    return first.next()
        && EdgeColumns.isHeader(List.of(first.text().split("[\\s,;]+", 20)), file.options());
  }

  private static boolean hasTab(LineReader lines) {
    while (lines.next()) {
      if (lines.text().strip().contains("\t")) {
        return true;
      }
    }
    return false;
  }

  void read() {
    for (LineReader lines = file.lines(); lines.next(); ) {
      cells.split(lines);
      if (cells.size() > 0 && !lines.text().startsWith("# ")) {
        file.log().readRow(lines.number(), this::readRow);
      }
    }
    buffer.finish(true, 0);
    graph.useKindsAsLayersIfSeveral();
  }

  private void readRow() {
    if (cells.size() == 2) {
      throw new InputException("a row of SIF is a source, a kind of interaction and its targets");
    }
    if (cells.size() == 1 && loneNodes.add(cells.text(0))) {
      buffer.addNode(cells.text(0), null);
    }
    for (int cell = 2; cell < cells.size(); cell++) {
      cells.checkId("target", cell);
    }
    for (int cell = 2; cell < cells.size(); cell++) {
      buffer.addEdge(
          kindsAreLayers ? cells.text(1) : null, cells.text(0), cells.text(cell), 1, null);
    }
  }
}
