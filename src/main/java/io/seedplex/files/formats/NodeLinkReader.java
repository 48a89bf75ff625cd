package io.seedplex.files.formats;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.TextFile;
import io.seedplex.files.text.TypedCell;
import io.seedplex.files.typed.JsonCells;
import io.seedplex.model.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The reader of node-link JSON, which is one object with a list {@code nodes} and a list {@code
 * links} or {@code edges}. NetworkX, D3, Cytoscape.js, graphology and vis.js each write a dialect
 * of it. A graph is directed unless it says otherwise.
 */
final class NodeLinkReader {
  /**
   * Some dialects keep the fields of a node or an edge in an inner object that has one of these
   * names.
   */
  private static final Pattern WRAPPER =
      Pattern.compile("^(data|attributes|properties|metadata)\\.");

  private static final List<String> SOURCE = List.of("source", "from", "source.id");
  private static final List<String> TARGET = List.of("target", "to", "target.id");

  private final TextFile file;
  private final FileLog log;
  private final NodeEdgeBuffer buffer;
  private final EdgeAttributes attributes;
  private boolean directed = true;

  /** The ids of the nodes, in the order of their list. */
  private final List<String> nodes = new ArrayList<>();

  /**
   * The id given to each node that has none in the file, by the node's name. That id is its
   * position in the list of nodes.
   */
  private final Map<String, String> idsByName = new HashMap<>();

  /**
   * Whether any node's id is a number. If none is, a number as an edge's source or target is a
   * position in the list of nodes.
   */
  private boolean hasNumberedNodes;

  /** The edges that came before the nodes, and that are added once those are known. */
  private final List<Runnable> waiting = new ArrayList<>();

  NodeLinkReader(TextFile file, GraphFile graph) {
    this.file = file;
    log = file.log();
    buffer = new NodeEdgeBuffer(file, graph);
    attributes = new EdgeAttributes(file, graph);
  }

  void read() {
    try (JsonParser parser = JsonCells.FACTORY.createParser(file.lines().asStream())) {
      try {
        if (parser.nextToken() != JsonToken.START_OBJECT) {
          throw log.refusal("it is not node-link JSON, which is an object with nodes and links");
        }
        readFields(parser);
        if (parser.nextToken() != null) {
          throw log.refusal(line(parser), "a second graph starts here; put each in its own file");
        }
      } catch (JsonProcessingException e) {
        throw log.refusal(line(parser), JsonCells.describe(e));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    waiting.forEach(Runnable::run);
    attributes.finish();
    buffer.finish(directed, 0);
  }

  private static long line(JsonParser parser) {
    return parser.currentLocation().getLineNr();
  }

  private void readFields(JsonParser parser) throws IOException {
    for (String field = parser.nextFieldName(); field != null; field = parser.nextFieldName()) {
      JsonToken value = parser.nextToken();
      if (value == JsonToken.START_ARRAY && field.matches("nodes|links|edges|elements")) {
        readList(parser, field);
      } else if (value == JsonToken.START_OBJECT && field.matches("elements|options")) {
        readFields(parser);
      } else if (field.equals("directed") && value.isBoolean()) {
        directed = value == JsonToken.VALUE_TRUE;
      } else if (field.equals("type") && parser.getText().equals("undirected")) {
        directed = false;
      } else {
        parser.skipChildren();
      }
    }
  }

  private void readList(JsonParser parser, String list) throws IOException {
    while (parser.nextToken() != JsonToken.END_ARRAY) {
      long line = line(parser);
      Map<String, TypedCell> fields = new HashMap<>();
      if (list.equals("nodes") && parser.currentToken().isScalarValue()) {
        fields.put("id", TypedCell.exact(parser.getText()));
      } else if (parser.currentToken() == JsonToken.START_OBJECT) {
        JsonCells.read(parser)
            .forEach(
                (name, cell) -> fields.putIfAbsent(WRAPPER.matcher(name).replaceFirst(""), cell));
      } else {
        throw log.refusal(line, "each item of " + list + " must be an object");
      }
      if (list.equals("nodes") || (list.equals("elements") && !fields.containsKey("source"))) {
        log.readRow(line, () -> addNode(fields));
      } else if (nodes.isEmpty()) {
        waiting.add(() -> log.readRow(line, () -> addEdge(fields)));
      } else {
        log.readRow(line, () -> addEdge(fields));
      }
    }
  }

  private void addNode(Map<String, TypedCell> fields) {
    int position = nodes.size();
    nodes.add(String.valueOf(position));
    String id = removeId(fields, List.of("id", "key"));
    TypedCell label = fields.getOrDefault("label", fields.getOrDefault("name", TypedCell.EMPTY));
    if (id == null) {
      idsByName.put(label.text(), nodes.get(position));
    } else {
      nodes.set(position, id);
      hasNumberedNodes |= WholeNumbers.parse(id) >= 0;
    }
    buffer.addNode(nodes.get(position), label.text());
  }

  private void addEdge(Map<String, TypedCell> fields) {
    String source = end(fields, SOURCE);
    String target = end(fields, TARGET);
    TypedCell undirected = fields.remove("undirected");
    Map<String, String> data = new HashMap<>();
    fields.forEach((name, cell) -> data.put(name, cell.text()));
    data.keySet().removeAll(List.of("id", "key"));
    buffer.addEdge(
        source,
        target,
        attributes.of(data),
        undirected == null ? null : !undirected.text().equals("true"));
  }

  private String end(Map<String, TypedCell> fields, List<String> names) {
    String end = removeId(fields, names);
    if (end == null) {
      throw new InputException("an edge has no " + names.get(0));
    }
    int position = hasNumberedNodes ? -1 : WholeNumbers.parse(end);
    return position >= 0 && position < nodes.size()
        ? nodes.get(position)
        : idsByName.getOrDefault(end, end);
  }

  /** Removes the first of the named fields that is there, and returns its text, or else null. */
  private static @Nullable String removeId(Map<String, TypedCell> fields, List<String> names) {
    for (String name : names) {
      TypedCell cell = fields.remove(name);
      if (cell != null
          && cell.kind() != TypedCell.Kind.EXACT
          && cell.kind() != TypedCell.Kind.LIST) {
        throw new InputException(
            "%s %s is stored as %s; write ids as text"
                .formatted(name, InputException.quote(cell.text()), cell.kind().description()));
      }
      if (cell != null) {
        return cell.text();
      }
    }
    return null;
  }
}
