package io.seedplex.files.formats;

import static io.seedplex.model.InputException.quote;

import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.TextFile;
import io.seedplex.files.text.XmlElements;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/**
 * The reader of GraphML files, which works element by element without holding the document. A graph
 * nested inside a node, which is how yEd saves a group, is read as part of the outer graph.
 */
final class GraphMlReader {
  private final FileLog log;
  private final XmlElements xml;
  private final NodeEdgeBuffer buffer;
  private final EdgeAttributes attributes;

  /** The attribute name that each {@code key} element declares, in lower case, by the key's id. */
  private final Map<String, String> keyNames = new HashMap<>();

  private final Map<String, String> edgeDefaults = new HashMap<>();
  private int graphs;

  /** {@code xml} has just read the start of the root element. */
  GraphMlReader(TextFile file, GraphFile graph, XmlElements xml) {
    log = file.log();
    this.xml = xml;
    buffer = new NodeEdgeBuffer(file, graph);
    attributes = new EdgeAttributes(file, graph);
  }

  void read() {
    xml.forEachChild(this::readTopLevel);
    attributes.finish();
    buffer.finish(true, 0);
  }

  private void readTopLevel(String element) {
    if (element.equals("key")) {
      readKey();
    } else if (element.equals("graph")) {
      if (++graphs > 1) {
        throw log.refusal(xml.line(), "a second graph starts here; put each in its own file");
      }
      readGraph();
    }
  }

  private void readKey() {
    String given = xml.attribute("attr.name");
    String name =
        xml.attribute("yfiles.type").equals("nodegraphics")
            ? "label"
            : (given.isEmpty() ? xml.attribute("id") : given).toLowerCase(Locale.ROOT);
    keyNames.put(xml.attribute("id"), name);
    boolean forEdges = xml.attribute("for").matches("edge|all|");
    xml.forEachChild(
        child -> {
          if (child.equals("default") && forEdges) {
            edgeDefaults.put(name, xml.text(""));
          }
        });
  }

  private void readGraph() {
    boolean directed = flagAttribute("edgedefault", "directed", "undirected", true);
    xml.forEachChild(
        element -> {
          switch (element) {
            case "node" -> readNode();
            case "edge" -> readEdge(directed);
            case "hyperedge" ->
                throw log.refusal(xml.line(), "a hyperedge has no source and target");
            default -> {}
          }
        });
  }

  private void readNode() {
    long line = xml.line();
    String id = xml.attribute("id");
    Map<String, String> data = readData(Map.of());
    log.readRow(line, () -> buffer.addNode(id, data.getOrDefault("label", data.get("name"))));
  }

  private void readEdge(boolean graphIsDirected) {
    long line = xml.line();
    String source = xml.attribute("source");
    String target = xml.attribute("target");
    boolean directed = flagAttribute("directed", "true|1", "false|0", graphIsDirected);
    Map<String, String> data = readData(edgeDefaults);
    log.readRow(line, () -> buffer.addEdge(source, target, attributes.of(data), directed));
  }

  /**
   * Reads an XML attribute that has one of two values. {@code yes} and {@code no} are regular
   * expressions for them.
   */
  private boolean flagAttribute(String attribute, String yes, String no, boolean ifAbsent) {
    String value = xml.attribute(attribute).strip().toLowerCase(Locale.ROOT);
    if (value.isEmpty()) {
      return ifAbsent;
    }
    if (!value.matches(yes + "|" + no)) {
      String cause = "%s must be %s or %s, not %s".formatted(attribute, yes, no, quote(value));
      throw log.refusal(xml.line(), cause);
    }
    return value.matches(yes);
  }

  /**
   * Reads the {@code data} children of the current node or edge. Their values override {@code
   * defaults}.
   */
  private Map<String, String> readData(Map<String, String> defaults) {
    Map<String, String> data = new HashMap<>(defaults);
    xml.forEachChild(
        child -> {
          if (child.equals("graph")) {
            readGraph();
          } else if (child.equals("data")) {
            String key = xml.attribute("key");
            String text = xml.text("NodeLabel");
            if (!text.isEmpty()) {
              data.put(keyNames.getOrDefault(key, key), text);
            }
          }
        });
    return data;
  }
}
