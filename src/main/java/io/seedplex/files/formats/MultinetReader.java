package io.seedplex.files.formats;

import static java.util.Objects.requireNonNullElse;

import io.seedplex.files.table.Cells;
import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.LineReader;
import io.seedplex.files.text.ReadOptions.Delimiter;
import io.seedplex.files.text.TextFile;
import io.seedplex.model.InputException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads multinet's .mpx. A layer is undirected unless the file says that it is directed. */
final class MultinetReader {
  private static final Pattern HEADING =
      Pattern.compile(
          "#\\s*+(VERSION|TYPE|LAYERS|(?:ACTOR|NODE|VERTEX|EDGE) ATTRIBUTES|ACTORS|NODES|VERTICES|EDGES)\\b[\\s,]*+([^,]*+),*+");

  private final TextFile file;
  private final FileLog log;
  private final GraphFile graph;
  private final NodeEdgeBuffer nodes;
  private final EdgeAttributes values;
  private final Cells cells;
  private final Set<String> directed = new HashSet<>();

  /** Each edge attribute's layer, which is empty if all have it, and its name. */
  private final List<Map.Entry<String, String>> attributes = new ArrayList<>();

  private String section = "EDGES";

  /** Whether each end of an edge names its layer. */
  private boolean multilayer;

  MultinetReader(TextFile file, GraphFile graph) {
    this.file = file;
    this.graph = graph;
    log = file.log();
    nodes = new NodeEdgeBuffer(file, graph);
    values = new EdgeAttributes(file, graph);
    cells =
        new Cells(
            requireNonNullElse(file.options().delimiter(), Delimiter.COMMA),
            file.options().quotes(),
            log);
  }

  void read() {
    for (LineReader lines = file.lines(); lines.next(); ) {
      String text = lines.text().strip();
      Matcher heading = HEADING.matcher(text.toUpperCase(Locale.ROOT));
      if (heading.matches()) {
        section = heading.group(1);
        multilayer |= heading.group(2).equals("MULTILAYER");
      } else if (!text.startsWith("--")) {
        cells.split(lines);
        if (cells.size() > 0) {
          log.readRow(lines.number(), this::row);
        }
      }
    }
    values.finish();
    nodes.finish(true, 0);
  }

  private void row() {
    switch (section) {
      case "TYPE" -> multilayer = cells.text(0).equalsIgnoreCase("multilayer");
      case "LAYERS" -> layer();
      case "EDGE ATTRIBUTES" -> {
        boolean local = cells.size() > 2;
        attributes.add(Map.entry(local ? cells.text(0) : "", cells.text(local ? 1 : 0)));
      }
      case "ACTORS" -> nodes.addNode(cells.text(0), null);
      case "EDGES" -> edge();
      case "ACTOR ATTRIBUTES" -> log.note("actor attributes not used");
      default -> {}
    }
  }

  private void layer() {
    Pattern ways = Pattern.compile("(?i)(un)?directed");
    int way = ways.matcher(cells.text(1)).matches() ? 1 : 2;
    if (!ways.matcher(cells.text(way)).matches()) {
      throw new InputException("a layer is a name, and DIRECTED or UNDIRECTED");
    }
    if (way == 1 || cells.text(0).equals(cells.text(1))) {
      graph.layer(cells.text(0));
      if (cells.text(way).equalsIgnoreCase("directed")) {
        directed.add(cells.text(0));
      }
    }
  }

  private void edge() {
    String source = cells.text(0);
    String target = cells.text(multilayer ? 2 : 1);
    String layer = cells.text(multilayer ? 3 : 2);
    if (multilayer && MuxVizReader.isCoupling(source, cells.text(1), target, layer, log)) {
      return;
    }
    Map<String, String> data = new HashMap<>();
    int cell = multilayer ? 4 : 3;
    for (Map.Entry<String, String> attribute : attributes) {
      if (attribute.getKey().isEmpty() || attribute.getKey().equals(layer)) {
        String text = cells.text(cell++);
        data.put(attribute.getValue(), text.equals("NA") ? "" : text);
      }
    }
    if (cells.size() > cell) {
      throw new InputException(
          "it has " + cells.size() + " cells where an edge of its layer has " + cell);
    }
    nodes.addEdge(
        layer, source, target, values.weight(data), values.time(data), directed.contains(layer));
  }
}
