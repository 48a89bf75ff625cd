package io.seedplex.files.typed;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import io.seedplex.files.text.LineReader;
import io.seedplex.files.text.TypedCell;
import io.seedplex.files.text.TypedCell.Kind;
import io.seedplex.model.InputException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The cells of one JSON object, by their names. A nested object's fields are named as in {@code
 * user.id}. A whole number keeps every digit, and a field that is null is left out.
 */
public final class JsonCells {
  /**
   * The factory of JSON parsers, which limit the length of a string, the depth of nesting and the
   * length of a field's name. They accept NaN, which Python writes for a missing number.
   */
  public static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(64)
                  .maxNameLength(1000)
                  .maxStringLength(LineReader.MAX_BYTES)
                  .build())
          .build();

  /** The memory that a cell takes besides its text, as a rough number of characters. */
  private static final int CELL_OVERHEAD = 32;

  private final JsonParser parser;
  private final Map<String, TypedCell> cells = new LinkedHashMap<>();
  private long size;

  private JsonCells(JsonParser parser) {
    this.parser = parser;
  }

  /** Reads the object whose opening brace is the parser's current token. */
  public static Map<String, TypedCell> read(JsonParser parser) throws IOException {
    if (parser.currentToken() != JsonToken.START_OBJECT) {
      parser.skipChildren();
      throw new InputException("it is not a JSON object");
    }
    JsonCells object = new JsonCells(parser);
    object.readFields("");
    return object.cells;
  }

  /** The cause of a syntax error, without the parser's remarks on its own settings. */
  public static String describe(JsonProcessingException e) {
    return "not valid JSON: "
        + e.getOriginalMessage()
            .replaceFirst("(?s)( \\((start marker|for )|: enable `|, from `|\\R).*", "");
  }

  private void readFields(String prefix) throws IOException {
    for (String field = parser.nextFieldName(); field != null; field = parser.nextFieldName()) {
      String name = prefix + field;
      count(name);
      switch (parser.nextToken()) {
        case START_OBJECT -> readFields(name + ".");
        case START_ARRAY -> put(name, list());
        case VALUE_NULL -> {}
        default -> put(name, scalar());
      }
    }
  }

  private void put(String name, TypedCell cell) throws IOException {
    if (cells.put(name, cell) != null) {
      throw new JsonParseException(
          parser, "the field " + InputException.quote(name) + " appears twice");
    }
  }

  private TypedCell list() throws IOException {
    List<String> items = new ArrayList<>();
    for (JsonToken token = parser.nextToken();
        token != JsonToken.END_ARRAY;
        token = parser.nextToken()) {
      if (token.isStructStart()) {
        parser.skipChildren();
      } else if (token != JsonToken.VALUE_NULL) {
        items.add(scalar().text());
      }
    }
    return TypedCell.ofList(items);
  }

  private TypedCell scalar() throws IOException {
    String text = parser.getText();
    count(text);
    return switch (parser.currentToken()) {
      case VALUE_NUMBER_FLOAT ->
          TypedCell.ofFloat(parser.getDoubleValue(), TypedCell.EXACT_DOUBLES);
      case VALUE_TRUE, VALUE_FALSE -> new TypedCell(text, Kind.OTHER);
      default -> TypedCell.exact(text);
    };
  }

  private void count(String text) throws IOException {
    size += CELL_OVERHEAD + text.length();
    if (size > LineReader.MAX_BYTES) {
      throw new JsonParseException(
          parser, "an object is larger than the limit of " + (LineReader.MAX_BYTES >> 20) + " MiB");
    }
  }
}
