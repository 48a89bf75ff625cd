package io.seedplex.files.formats;

import static io.seedplex.model.InputException.quote;

import io.seedplex.files.formats.GmlTokens.Kind;
import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.TextFile;
import io.seedplex.model.InputException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/**
 * The reader of GML files, which works token by token without holding the text. A graph is
 * undirected unless it says {@code directed 1}.
 */
final class GmlReader {
  private static final int MAX_ATTRIBUTES = 10_000;

  private final FileLog log;
  private final GmlTokens tokens;
  private final NodeEdgeBuffer buffer;
  private final EdgeAttributes attributes;
  private boolean directed;
  private int graphs;

  GmlReader(TextFile file, GraphFile graph) {
    log = file.log();
    tokens = new GmlTokens(file);
    buffer = new NodeEdgeBuffer(file, graph);
    attributes = new EdgeAttributes(file, graph);
  }

  void read() {
    readPairs(Kind.END, (key, value) -> {}, this::readTopLevelList);
    if (graphs == 0) {
      throw log.refusal("it is not GML, which has graph [ ... ]");
    }
    attributes.finish();
    buffer.finish(directed, 0);
  }

  private void readTopLevelList(String key) {
    if (!key.equals("graph")) {
      skipList();
    } else if (++graphs > 1) {
      throw log.refusal(tokens.line(), "a second graph starts here; put each in its own file");
    } else {
      readPairs(Kind.CLOSE, this::readGraphAttribute, this::readNodeOrEdge);
    }
  }

  private void readGraphAttribute(String name, String value) {
    directed = name.equals("directed") ? isTrue(value) : directed;
  }

  private void readNodeOrEdge(String key) {
    long line = tokens.line();
    Map<String, String> fields = new HashMap<>();
    readPairs(
        Kind.CLOSE,
        (name, value) -> {
          if (fields.put(name, value) != null && name.matches("id|source|target|weight|value")) {
            throw log.refusal(tokens.line(), "this " + key + " has " + name + " twice");
          }
          if (fields.size() > MAX_ATTRIBUTES) {
            throw log.refusal(
                line, "it has more than the limit of " + MAX_ATTRIBUTES + " attributes");
          }
        },
        nested -> skipList());
    if (key.equals("node")) {
      String label = fields.getOrDefault("label", fields.get("name"));
      log.readRow(line, () -> buffer.addNode(removeRequired(fields, "id"), label));
    } else if (key.equals("edge")) {
      log.readRow(line, () -> addEdge(fields));
    }
  }

  private void addEdge(Map<String, String> fields) {
    String source = removeRequired(fields, "source");
    String target = removeRequired(fields, "target");
    String own = fields.remove("directed");
    fields.remove("id");
    buffer.addEdge(source, target, attributes.of(fields), own == null ? null : isTrue(own));
  }

  private static String removeRequired(Map<String, String> fields, String name) {
    String value = fields.remove(name);
    if (value == null) {
      throw new InputException("it has no " + name);
    }
    return value;
  }

  private boolean isTrue(String value) {
    if (!value.matches("(?i)0|1|true|false")) {
      throw log.refusal(tokens.line(), "directed must be 0 or 1, not " + quote(value));
    }
    return value.equals("1") || value.equalsIgnoreCase("true");
  }

  /**
   * Reads key-value pairs up to the token {@code end}. A simple value goes to {@code onValue}. For
   * a list in brackets, {@code onList} gets the key and must read up to the closing bracket.
   */
  private void readPairs(Kind end, BiConsumer<String, String> onValue, Consumer<String> onList) {
    for (Kind kind = tokens.next(); kind != end; kind = tokens.next()) {
      if (kind != Kind.WORD) {
        throw unexpected(kind, "a key");
      }
      String key = tokens.text().toLowerCase(Locale.ROOT);
      Kind value = tokens.next();
      switch (value) {
        case OPEN -> onList.accept(key);
        case WORD, STRING -> onValue.accept(key, tokens.text());
        default -> throw unexpected(value, "a value for " + quote(key));
      }
    }
  }

  private void skipList() {
    long depth = 1;
    while (depth > 0) {
      Kind kind = tokens.next();
      if (kind == Kind.END) {
        throw unexpected(kind, "a closing bracket");
      }
      depth += kind == Kind.OPEN ? 1 : kind == Kind.CLOSE ? -1 : 0;
    }
  }

  private InputException unexpected(Kind kind, String expected) {
    return log.refusal(
        tokens.line(),
        kind == Kind.END
            ? "the file ends inside a GML list; it may have been cut short"
            : "GML needs " + expected + " here");
  }
}
