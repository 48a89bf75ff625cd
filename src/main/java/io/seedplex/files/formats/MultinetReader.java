package io.seedplex.files.formats;

import static java.util.Objects.requireNonNullElse;

import io.seedplex.files.formats.EdgeAttributes.Values;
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

/**
 * The reader of the .mpx files of multinet, a library for multilayer networks in R and Python,
 * which have sections such as {@code #LAYERS} and {@code #EDGES}. A layer is undirected unless the
 * file says that it is directed.
 */
final class MultinetReader {
  private static final Pattern HEADING =
      Pattern.compile(
          "#\\s*+(VERSION|TYPE|LAYERS|(?:ACTOR|NODE|VERTEX|EDGE) ATTRIBUTES|ACTORS|NODES|VERTICES|EDGES)\\b[\\s,]*+([^,]*+),*+");

  private final TextFile file;
  private final FileLog log;
  private final GraphFile graph;
  private final NodeEdgeBuffer buffer;
  private final EdgeAttributes attributes;
  private final Cells cells;
  private final Set<String> directedLayers = new HashSet<>();

  /** The names of the edge attributes that each layer has of its own, by the layer's name. */
  private final Map<String, List<String>> ownAttributes = new HashMap<>();

  /**
   * The names of the edge attributes that all layers have. In an edge's row their values come after
   * those of the layer's own attributes, regardless of the order of declaration.
   */
  private final List<String> globalAttributes = new ArrayList<>();

  private String section = "EDGES";

  /**
   * Whether the file is of the type "multilayer", in which each end of an edge names its own layer.
   */
  private boolean multilayer;

  MultinetReader(TextFile file, GraphFile graph) {
    this.file = file;
    this.graph = graph;
    log = file.log();
    buffer = new NodeEdgeBuffer(file, graph);
    attributes = new EdgeAttributes(file, graph);
    Delimiter delimiter = requireNonNullElse(file.options().delimiter(), Delimiter.COMMA);
    cells = new Cells(delimiter, file.options().quotes(), log);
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
          log.readRow(lines.number(), this::readRow);
        }
      }
    }
    attributes.finish();
    buffer.finish(true, 0);
  }

  private void readRow() {
    switch (section) {
      case "TYPE" -> multilayer = cells.text(0).equalsIgnoreCase("multilayer");
      case "LAYERS" -> readLayer();
      case "EDGE ATTRIBUTES" -> readAttribute();
      case "ACTORS" -> buffer.addNode(cells.text(0), null);
      case "EDGES" -> readEdge();
      case "ACTOR ATTRIBUTES" -> log.note("actor attributes not used");
      default -> {}
    }
  }

  /** Reads {@code work,DIRECTED}, or in a multilayer file {@code work,work,DIRECTED}. */
  private void readLayer() {
    Pattern directions = Pattern.compile("(?i)(un)?directed");
    int directionCell = directions.matcher(cells.text(1)).matches() ? 1 : 2;
    if (!directions.matcher(cells.text(directionCell)).matches()) {
      throw new InputException("a layer is a name, and DIRECTED or UNDIRECTED");
    }
    if (directionCell == 1 || cells.text(0).equals(cells.text(1))) {
      graph.layer(cells.text(0));
      if (cells.text(directionCell).equalsIgnoreCase("directed")) {
        directedLayers.add(cells.text(0));
      }
    }
  }

  /**
   * Reads {@code weight,NUMERIC} for all layers or {@code work,weight,NUMERIC} for one. A row that
   * names two different layers is about the edges between them, which are not read.
   */
  private void readAttribute() {
    int name = Math.max(0, cells.size() - 2);
    if (name == 0) {
      globalAttributes.add(cells.text(name));
    } else if (name == 1 || cells.text(0).equals(cells.text(1))) {
      ownAttributes
          .computeIfAbsent(cells.text(0), layer -> new ArrayList<>())
          .add(cells.text(name));
    }
  }

  private void readEdge() {
    String source = cells.text(0);
    String target = cells.text(multilayer ? 2 : 1);
    String layer = cells.text(multilayer ? 3 : 2);
    if (multilayer && MuxVizReader.isCoupling(source, cells.text(1), target, layer, log)) {
      return;
    }
    Map<String, String> data = new HashMap<>();
    int cell = multilayer ? 4 : 3;
    for (List<String> names :
        List.of(ownAttributes.getOrDefault(layer, List.of()), globalAttributes)) {
      for (String name : names) {
        String text = cells.text(cell++);
        data.putIfAbsent(name, text.equals("NA") ? "" : text);
      }
    }
    if (cells.size() > cell) {
      throw new InputException(
          "it has " + cells.size() + " cells where an edge of its layer has " + cell);
    }
    Values values = new Values(layer, attributes.weight(data), attributes.time(data));
    buffer.addEdge(source, target, values, directedLayers.contains(layer));
  }
}
