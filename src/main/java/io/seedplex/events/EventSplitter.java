package io.seedplex.events;

import io.seedplex.model.InputException;
import io.seedplex.model.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.ObjIntConsumer;

/**
 * A scanner that splits a Kafka record or an HTTP body into its events without parsing them. An
 * error in one event, even of syntax or encoding, then does not affect the others.
 */
public final class EventSplitter {
  private EventSplitter() {}

  /**
   * Returns the elements of a JSON array, or the value itself if it is not an array.
   *
   * @throws InputException if the value is past a limit, or is an array whose end cannot be found
   */
  public static List<byte[]> split(byte[] value) {
    if (value.length > Limits.BODY_BYTES) {
      throw new InputException(
          "the record's " + value.length + " bytes are past the limit of " + Limits.BODY_BYTES);
    }
    int at = skipSpace(value, Json.textStart(value));
    if (at == value.length) {
      throw new InputException("the value is empty");
    }
    if (value[at] != '[') {
      return List.of(value);
    }
    List<byte[]> events = new ArrayList<>();
    do {
      int start = skipSpace(value, at + 1);
      at = endOfElement(value, start);
      if (at > start) {
        events.add(Arrays.copyOfRange(value, start, at));
      }
      if (events.size() > Limits.EVENTS_PER_RECORD) {
        throw new InputException(
            "the array has more than the limit of " + Limits.EVENTS_PER_RECORD + " events");
      }
    } while (value[at] == ',');
    if (value[at] != ']' || skipSpace(value, at + 1) < value.length) {
      throw new InputException("not valid JSON: the array ends wrongly at byte " + (at + 1));
    }
    return events;
  }

  /** Gives each line that is not blank, with its number. A line may end in LF, CRLF or CR. */
  public static void forEachLine(byte[] text, ObjIntConsumer<byte[]> action) {
    int line = 1;
    for (int start = Json.textStart(text); start < text.length; line++) {
      int end = start;
      while (end < text.length && text[end] != '\n' && text[end] != '\r') {
        end++;
      }
      byte[] content = Arrays.copyOfRange(text, start, end);
      if (skipSpace(content, 0) < content.length) {
        action.accept(content, line);
      }
      start = end + (end + 1 < text.length && text[end] == '\r' && text[end + 1] == '\n' ? 2 : 1);
    }
  }

  /** Returns the index of the comma or bracket after the element that starts at {@code start}. */
  private static int endOfElement(byte[] json, int start) {
    int depth = 0;
    for (int at = start; at < json.length; at++) {
      byte c = json[at];
      if (c == '"') {
        at = endOfString(json, at);
      } else if (c == '{' || c == '[') {
        depth++;
      } else if (c == ',' ? depth == 0 : (c == '}' || c == ']') && depth-- == 0) {
        return at;
      }
    }
    throw new InputException("not valid JSON: the array is never closed");
  }

  private static int endOfString(byte[] json, int quote) {
    int at = quote + 1;
    while (at < json.length && json[at] != '"') {
      at += json[at] == '\\' ? 2 : 1;
    }
    return at;
  }

  static int skipSpace(byte[] json, int from) {
    int at = from;
    while (at < json.length
        && (json[at] == ' ' || json[at] == '\n' || json[at] == '\r' || json[at] == '\t')) {
      at++;
    }
    return at;
  }
}
