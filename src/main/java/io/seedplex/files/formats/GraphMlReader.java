package io.seedplex.files.formats;

import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.TextFile;
import io.seedplex.model.InputException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;

/** Reads GraphML as a stream. Graphs inside nodes, which are yEd's groups, are flattened. */
final class GraphMlReader {
  private final FileLog log;
  private final XmlElements xml;
  private final NodeEdgeBuffer nodes;
  private final EdgeAttributes values;

  /** Each key's attribute name, in lower case. */
  private final Map<String, String> names = new HashMap<>();

  private final Map<String, String> edgeDefaults = new HashMap<>();
  private int graphs;

  GraphMlReader(TextFile file, GraphFile graph) {
    log = file.log();
    xml = new XmlElements(file);
    nodes = new NodeEdgeBuffer(file, graph);
    values = new EdgeAttributes(file, graph);
  }

  void read() {
    xml.forEachChild(
        root -> {
          if (!root.equals("graphml")) {
            throw log.refusal("it is XML, but " + InputException.quote(root) + " and not GraphML");
          }
          xml.forEachChild(this::top);
        });
    values.finish();
    nodes.finish(true, 0);
  }

  private void top(String element) {
    if (element.equals("key")) {
      key();
    } else if (element.equals("graph")) {
      if (++graphs > 1) {
        throw log.refusal(xml.line(), "a second graph starts here; put each in its own file");
      }
      graph();
    }
  }

  private void key() {
    String given = xml.attribute("attr.name");
    String name =
        xml.attribute("yfiles.type").equals("nodegraphics")
            ? "label"
            : (given.isEmpty() ? xml.attribute("id") : given).toLowerCase(Locale.ROOT);
    names.put(xml.attribute("id"), name);
    boolean forEdges = xml.attribute("for").matches("edge|all|");
    xml.forEachChild(
        child -> {
          if (child.equals("default") && forEdges) {
            edgeDefaults.put(name, xml.text(""));
          }
        });
  }

  private void graph() {
    boolean directed = choice("edgedefault", "directed", "undirected", true);
    xml.forEachChild(
        element -> {
          switch (element) {
            case "node" -> node();
            case "edge" -> edge(directed);
            case "hyperedge" ->
                throw log.refusal(xml.line(), "a hyperedge has no source and target");
            default -> {}
          }
        });
  }

  private void node() {
    long line = xml.line();
    String id = xml.attribute("id");
    Map<String, String> data = data(Map.of());
    log.readRow(line, () -> nodes.addNode(id, data.getOrDefault("label", data.get("name"))));
  }

  private void edge(boolean graphIsDirected) {
    long line = xml.line();
    String source = xml.attribute("source");
    String target = xml.attribute("target");
    boolean directed = choice("directed", "true|1", "false|0", graphIsDirected);
    Map<String, String> data = data(edgeDefaults);
    log.readRow(
        line,
        () ->
            nodes.addEdge(
                values.layer(data),
                source,
                target,
                values.weight(data),
                values.time(data),
                directed));
  }

  /** An attribute that says one of two things. {@code yes} and {@code no} are patterns. */
  private boolean choice(String attribute, String yes, String no, boolean absent) {
    String value = xml.attribute(attribute).strip().toLowerCase(Locale.ROOT);
    if (value.isEmpty()) {
      return absent;
    }
    if (!value.matches(yes + "|" + no)) {
      throw log.refusal(
          xml.line(),
          "%s must be %s or %s, not %s".formatted(attribute, yes, no, InputException.quote(value)));
    }
    return value.matches(yes);
  }

  private Map<String, String> data(Map<String, String> defaults) {
    Map<String, String> data = new HashMap<>(defaults);
    xml.forEachChild(
        child -> {
          if (child.equals("graph")) {
            graph();
          } else if (child.equals("data")) {
            String key = xml.attribute("key");
            String text = xml.text("NodeLabel");
            if (!text.isEmpty()) {
              data.put(names.getOrDefault(key, key), text);
            }
          }
        });
    return data;
  }
}
