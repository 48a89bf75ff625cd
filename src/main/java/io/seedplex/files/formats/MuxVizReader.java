package io.seedplex.files.formats;

import io.seedplex.files.table.ColumnRole;
import io.seedplex.files.table.Table;
import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.NumberParser;
import io.seedplex.files.text.TextFile;
import io.seedplex.files.text.TimeParser;
import io.seedplex.model.Direction;
import io.seedplex.model.InputException;
import io.seedplex.model.Limits;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;

/**
 * Reads muxViz's edge lists: {@code layer source target weight}, or {@code source layer target
 * layer weight}. The files NAME_layers.txt and NAME_nodes.txt beside it give names to the numbers.
 */
public final class MuxVizReader {
  private static final Pattern EDGES = Pattern.compile("(?i)(_multiplex)?\\.edges(\\.gz)?$");

  private final TextFile file;
  private final GraphFile graph;
  private final Table table;
  private final NodeEdgeBuffer nodes;
  private final Map<String, String> layerNames = new HashMap<>();

  MuxVizReader(TextFile file, GraphFile graph) {
    this.file = file;
    this.graph = graph;
    table = table(file);
    nodes = new NodeEdgeBuffer(file, graph);
  }

  /** Other collections name their plain edge lists .edges too, where a fourth column is a time. */
  static boolean matches(TextFile file) {
    Table table = table(file.withoutNotes());
    int last = table.width() - 1;
    return table.headings().isEmpty()
        && file.options().columns().isEmpty()
        && (last == 3 || last == 4)
        && table.sample(last == 3 ? 0 : 1).stream().allMatch(cell -> WholeNumbers.parse(cell) >= 0)
        && !EdgeColumns.atLeastHalf(table.sample(last), TimeParser::looksLikeTime);
  }

  private static Table table(TextFile file) {
    return new Table(file, cells -> EdgeColumns.isHeader(cells, file.options()));
  }

  /** Whether {@code path} is one of the files of labels that {@code edges} brings in by itself. */
  public static boolean isLabelFileOf(Path edges, Path path) {
    return EDGES.matcher(edges.toString()).find()
        && (path.equals(beside(edges, "layers")) || path.equals(beside(edges, "nodes")));
  }

  private static Path beside(Path edges, String what) {
    String stem = EDGES.matcher(String.valueOf(edges.getFileName())).replaceFirst("");
    return edges.resolveSibling(stem + "_" + what + ".txt");
  }

  void read() {
    readLabels("layers", this::nameLayer);
    readLabels("nodes", nodes::addNode);
    boolean extended = table.width() == 5;
    int layer = table.assign(EdgeColumns.LAYER, extended ? 1 : 0);
    int source = table.assign(EdgeColumns.SOURCE, extended ? 0 : 1);
    int target = table.assign(EdgeColumns.TARGET, 2);
    int targetLayer = extended ? table.assign(EdgeColumns.LAYER, 3) : layer;
    int weight = table.assign(EdgeColumns.WEIGHT, extended ? 4 : 3);
    NumberParser numbers = table.numberParser(weight);
    table.forEachRow(
        cells -> {
          String own = cells.text(layer);
          if (!isCoupling(
              cells.text(source), own, cells.text(target), cells.text(targetLayer), file.log())) {
            nodes.addEdge(
                layerNames.getOrDefault(own, own),
                cells.text(source),
                cells.text(target),
                cells.isEmpty(weight) ? 1 : numbers.parse("weight", cells.text(weight)),
                LayerEdges.NO_TIME,
                null);
          }
        });
    graph.setDirection(Direction.FORWARD);
    nodes.finish(true, 0);
  }

  /**
   * Whether an edge joins a node to itself in another layer, as the shared id space does anyway.
   */
  static boolean isCoupling(
      String source, String sourceLayer, String target, String targetLayer, FileLog log) {
    if (sourceLayer.equals(targetLayer)) {
      return false;
    }
    if (!source.equals(target)) {
      throw new InputException("an edge between two layers has no place in a multiplex");
    }
    log.count("edges from a node to itself in another layer, not needed", 1);
    return true;
  }

  private void nameLayer(String number, String name) {
    if (layerNames.containsValue(name)
        || layerNames.put(number, Limits.name("a layer's label", name)) != null) {
      throw new InputException("there already is a layer with this number or label");
    }
  }

  /** Gives each number and label in the file beside this one, if it is there. */
  private void readLabels(String what, BiConsumer<String, String> label) {
    Path path = beside(file.path(), what);
    if (!Files.isRegularFile(path)) {
      return;
    }
    file.log().note("labels of " + what + " from " + path.getFileName());
    TextFile.read(
        path,
        labels -> {
          Table rows =
              new Table(
                  labels, cells -> ColumnRole.normalize(cells.get(0)).matches("(layer|node)id"));
          rows.forEachRow(cells -> label.accept(cells.text(0), cells.text(1)));
          return rows;
        });
  }
}
