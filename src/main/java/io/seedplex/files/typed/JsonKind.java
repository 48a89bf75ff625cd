package io.seedplex.files.typed;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The kind of JSON that a file holds, if any, judged by its first bytes. */
public enum JsonKind {
  NOT_JSON,
  /**
   * A file whose name ends in .json, but which does not start like an object or a list of objects.
   */
  NAMED_JSON,
  MANIFEST,
  NODE_LINK,
  /** An object on each line. */
  LINES,
  /** A list of objects, or objects that each run over several lines. */
  RECORDS,
  /** One object of no known kind, which may be a mistyped manifest or a table of one row. */
  OBJECT;

  private static final Pattern OBJECT_START =
      Pattern.compile("\\s*+(\\[\\s*+)?\\{(\\s*+[\"}]|\\h*+\\R)");
  private static final Pattern TWO_LINES = Pattern.compile("\\s*+\\{.*+\\R\\s*+\\{");
  private static final Pattern MARKS_AND_ZEROS =
      Pattern.compile("^(\\xEF\\xBB\\xBF|\\xFF\\xFE|\\xFE\\xFF)|\\x00");
  private static final Set<String> GRAPH_FIELDS = Set.of("nodes", "links", "edges", "elements");

  /** {@code start} holds the first bytes of the text, and {@code name} is the file's name. */
  public static JsonKind of(byte[] start, String name) {
    // Without its zero bytes, the ASCII in UTF-16 reads like that in any other encoding.
    String text = MARKS_AND_ZEROS.matcher(new String(start, ISO_8859_1)).replaceAll("");
    Matcher opening = OBJECT_START.matcher(text);
    boolean namedLines = name.matches(".*\\.(jsonl|ndjson)");
    if (!opening.lookingAt()) {
      // A comment above the objects is then a bad row, and does not make the file delimited text.
      if (namedLines && text.contains("\n{\"")) {
        return LINES;
      }
      return name.endsWith(".json") ? NAMED_JSON : NOT_JSON;
    }
    if (opening.group(1) != null) {
      return RECORDS;
    }
    boolean lines = TWO_LINES.matcher(text).lookingAt();
    JsonKind kind = byFields(text);
    if (kind == RECORDS || kind == OBJECT) {
      return lines || (kind == OBJECT && namedLines) ? LINES : kind;
    }
    return kind;
  }

  private static JsonKind byFields(String text) {
    JsonKind kind = OBJECT;
    try (JsonParser parser = JsonCells.FACTORY.createParser(text)) {
      parser.nextToken();
      for (String field = parser.nextFieldName(); field != null; field = parser.nextFieldName()) {
        boolean nested = parser.nextToken().isStructStart();
        if (field.equals("layers") && kind != NODE_LINK) {
          kind = MANIFEST;
        } else if (field.equals("multigraph")
            || (nested && GRAPH_FIELDS.contains(field) && kind != MANIFEST)) {
          kind = NODE_LINK;
        }
        parser.skipChildren();
      }
      return parser.nextToken() == JsonToken.START_OBJECT ? RECORDS : kind;
    } catch (IOException e) {
      // The parser has only the start of the file, so an error is expected. Any real one is
      // reported when the whole file is read.
      return kind;
    }
  }

  public boolean mayBeManifest() {
    return this == MANIFEST || this == OBJECT || this == NAMED_JSON;
  }
}
