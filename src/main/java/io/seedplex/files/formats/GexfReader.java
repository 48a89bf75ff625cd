package io.seedplex.files.formats;

import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.TextFile;
import io.seedplex.files.text.XmlElements;
import io.seedplex.model.InputException;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;

/**
 * The reader of GEXF, which is Gephi's format, element by element. A graph is undirected unless it
 * says otherwise. An edge's XML attributes and its {@code attvalue} children are all read as its
 * attributes, and if one has values for several periods, the last is kept.
 */
final class GexfReader {
  private static final int MAX_ATTRIBUTES = 10_000;
  private static final List<String> EDGE_ATTRIBUTES =
      List.of("weight", "timestamp", "start", "end", "kind", "label");

  private final FileLog log;
  private final XmlElements xml;
  private final NodeEdgeBuffer buffer;
  private final EdgeAttributes attributes;

  /** The titles of the declared edge attributes, by their ids. */
  private final Map<String, String> titles = new HashMap<>();

  private final Map<String, String> defaults = new HashMap<>();
  private boolean directed;

  /** {@code xml} has just read the start of the root element. */
  GexfReader(TextFile file, GraphFile graph, XmlElements xml) {
    log = file.log();
    this.xml = xml;
    buffer = new NodeEdgeBuffer(file, graph);
    attributes = new EdgeAttributes(file, graph);
  }

  void read() {
    int graphs = 0;
    for (String child = xml.nextChild(1); child != null; child = xml.nextChild(1)) {
      if (child.equals("graph")) {
        if (++graphs > 1) {
          throw log.refusal(xml.line(), "a second graph starts here; put each in its own file");
        }
        directed = isDirected("defaultedgetype", false);
        xml.forEachChild(this::readElement);
      }
    }
    attributes.finish();
    buffer.finish(directed, 0);
  }

  /**
   * Reads one element of the graph. A node may hold nodes and edges of its own, which are read as
   * part of the outer graph.
   */
  private void readElement(String element) {
    switch (element) {
      case "attributes" -> {
        if (xml.attribute("class").equals("edge")) {
          xml.forEachChild(child -> readDeclaration());
        }
      }
      case "nodes", "edges" -> xml.forEachChild(this::readElement);
      case "node" -> {
        log.readRow(xml.line(), () -> buffer.addNode(xml.attribute("id"), xml.attribute("label")));
        xml.forEachChild(this::readElement);
      }
      case "edge" -> readEdge();
      default -> {}
    }
  }

  private void readDeclaration() {
    String id = xml.attribute("id");
    String title =
        (xml.attribute("title").isEmpty() ? id : xml.attribute("title")).toLowerCase(Locale.ROOT);
    put(titles, id, title);
    xml.forEachChild(
        child -> {
          if (child.equals("default")) {
            put(defaults, title, xml.text(""));
          }
        });
  }

  private void readEdge() {
    long line = xml.line();
    String source = xml.attribute("source");
    String target = xml.attribute("target");
    boolean isDirected = isDirected("type", directed);
    Map<String, String> data = new HashMap<>(defaults);
    EDGE_ATTRIBUTES.stream()
        .filter(name -> !xml.attribute(name).isEmpty())
        .forEach(name -> data.put(name, xml.attribute(name)));
    Set<String> seen = new HashSet<>();
    xml.forEachChild(
        child -> {
          if (child.equals("attvalues")) {
            xml.forEachChild(value -> readValue(data, seen));
          }
        });
    log.readRow(line, () -> buffer.addEdge(source, target, attributes.of(data), isDirected));
  }

  /**
   * Reads one attribute value of an edge. GEXF 1.0 says which attribute it belongs to in "id", and
   * later versions in "for".
   */
  private void readValue(Map<String, String> data, Set<String> seen) {
    String id = xml.attribute("for").isEmpty() ? xml.attribute("id") : xml.attribute("for");
    put(data, titles.getOrDefault(id, id), xml.attribute("value"));
    log.count("values that change over time, last kept", seen.add(id) ? 0 : 1);
  }

  private void put(Map<String, String> map, String key, String value) {
    map.put(key, value);
    if (map.size() > MAX_ATTRIBUTES) {
      throw log.refusal(
          xml.line(), "it has more than the limit of " + MAX_ATTRIBUTES + " attributes");
    }
  }

  private boolean isDirected(String attribute, boolean ifAbsent) {
    String type = xml.attribute(attribute).strip().toLowerCase(Locale.ROOT);
    if (!type.matches("|directed|undirected|mutual")) {
      throw log.refusal(
          xml.line(),
          attribute + " must be directed, undirected or mutual, not " + InputException.quote(type));
    }
    return type.isEmpty() ? ifAbsent : type.equals("directed");
  }
}
