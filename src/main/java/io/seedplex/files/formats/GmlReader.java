package io.seedplex.files.formats;

import io.seedplex.files.formats.GmlTokens.Kind;
import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.TextFile;
import io.seedplex.model.InputException;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;

/** Reads GML as a stream. A graph is undirected unless it says {@code directed 1}. */
final class GmlReader {
  private static final int MOST_ATTRIBUTES = 10_000;

  private final FileLog log;
  private final GmlTokens tokens;
  private final NodeEdgeBuffer nodes;
  private final EdgeAttributes values;
  private boolean directed;
  private int graphs;

  GmlReader(TextFile file, GraphFile graph) {
    log = file.log();
    tokens = new GmlTokens(file);
    nodes = new NodeEdgeBuffer(file, graph);
    values = new EdgeAttributes(file, graph);
  }

  void read() {
    pairs(Kind.END, (key, value) -> {}, this::top);
    if (graphs == 0) {
      throw log.refusal("it is not GML, which has graph [ ... ]");
    }
    values.finish();
    nodes.finish(directed, 0);
  }

  private void top(String key) {
    if (!key.equals("graph")) {
      skipList();
    } else if (++graphs > 1) {
      throw log.refusal(tokens.line(), "a second graph starts here; put each in its own file");
    } else {
      pairs(
          Kind.CLOSE,
          (name, value) -> directed = name.equals("directed") ? isTrue(value) : directed,
          this::element);
    }
  }

  private void element(String key) {
    long line = tokens.line();
    Map<String, String> fields = new HashMap<>();
    pairs(
        Kind.CLOSE,
        (name, value) -> {
          if (fields.put(name, value) != null && name.matches("id|source|target|weight|value")) {
            throw log.refusal(tokens.line(), "this " + key + " has " + name + " twice");
          }
          if (fields.size() > MOST_ATTRIBUTES) {
            throw log.refusal(
                line, "it has more than the limit of " + MOST_ATTRIBUTES + " attributes");
          }
        },
        nested -> skipList());
    if (key.equals("node")) {
      log.readRow(
          line,
          () ->
              nodes.addNode(take(fields, "id"), fields.getOrDefault("label", fields.get("name"))));
    } else if (key.equals("edge")) {
      log.readRow(line, () -> edge(fields));
    }
  }

  private void edge(Map<String, String> fields) {
    String source = take(fields, "source");
    String target = take(fields, "target");
    String own = fields.remove("directed");
    fields.remove("id");
    nodes.addEdge(
        values.layer(fields),
        source,
        target,
        values.weight(fields),
        values.time(fields),
        own == null ? null : isTrue(own));
  }

  private static String take(Map<String, String> fields, String name) {
    String value = fields.remove(name);
    if (value == null) {
      throw new InputException("it has no " + name);
    }
    return value;
  }

  private boolean isTrue(String value) {
    if (!value.matches("(?i)0|1|true|false")) {
      throw log.refusal(
          tokens.line(), "directed must be 0 or 1, not " + InputException.quote(value));
    }
    return value.equals("1") || value.equalsIgnoreCase("true");
  }

  /** Reads keys and values up to {@code end}. {@code list} has to read a list to its bracket. */
  private void pairs(Kind end, BiConsumer<String, String> plain, Consumer<String> list) {
    for (Kind kind = tokens.next(); kind != end; kind = tokens.next()) {
      if (kind != Kind.WORD) {
        throw unexpected(kind, "a key");
      }
      String key = tokens.text().toLowerCase(Locale.ROOT);
      Kind value = tokens.next();
      switch (value) {
        case OPEN -> list.accept(key);
        case WORD, STRING -> plain.accept(key, tokens.text());
        default -> throw unexpected(value, "a value for " + InputException.quote(key));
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
