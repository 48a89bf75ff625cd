package io.seedplex.events;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import org.jspecify.annotations.Nullable;

/**
 * A fast parser for the simplest JSON objects: those with known field names, whose values are
 * unsigned decimals or ASCII strings without escapes. Nearly every edge event is one. It reports no
 * errors itself: at anything else it gives up, and {@link EdgeParser} starts again with Jackson.
 *
 * <p>It takes a third of the time that Jackson needs to set up a parser and run it. Without it, the
 * ingestion benchmark stores about 15% fewer edges a second.
 */
final class FlatObject {
  private static final int MAX_NUMBER_LENGTH = 32;

  private final byte[] json;
  private int at;

  /** Receives the fields in order. Each method returns false to make the parser give up. */
  interface Reader {

    boolean text(String name, String value);

    boolean number(String name, String digits, boolean isInteger);
  }

  private FlatObject(byte[] json) {
    this.json = json;
  }

  /**
   * Returns whether the bytes are one such object, and {@code reader} accepted all of its fields.
   */
  static boolean read(byte[] json, String[] names, Reader reader) {
    FlatObject in = new FlatObject(json);
    if (!in.accept('{')) {
      return false;
    }
    do {
      String name = in.name(names);
      if (name == null || !in.accept(':') || !in.value(name, reader)) {
        return false;
      }
    } while (in.accept(','));
    return in.accept('}') && in.skipSpace() == json.length;
  }

  private @Nullable String name(String[] names) {
    int from = string();
    for (int i = 0; i < names.length && from >= 0; i++) {
      if (matches(from, at - 1, names[i])) {
        return names[i];
      }
    }
    return null;
  }

  private boolean matches(int from, int to, String name) {
    boolean same = to - from == name.length();
    for (int i = 0; same && i < name.length(); i++) {
      same = json[from + i] == name.charAt(i);
    }
    return same;
  }

  private boolean value(String name, Reader reader) {
    int from = skipSpace();
    if (from < json.length && json[from] == '"') {
      return string() >= 0 && reader.text(name, text(from + 1, at - 1));
    }
    if (!digits() || (json[from] == '0' && at > from + 1)) {
      return false;
    }
    boolean isInteger = at == json.length || json[at] != '.';
    if (!isInteger) {
      at++;
    }
    return (isInteger || digits())
        && at - from <= MAX_NUMBER_LENGTH
        && isEndOfNumber()
        && reader.number(name, text(from, at), isInteger);
  }

  /** Returns false if more of the number follows, such as an exponent. */
  private boolean isEndOfNumber() {
    return at < json.length && (json[at] == ',' || json[at] == '}' || json[at] == ' ');
  }

  /** Skips a string, and returns the index at which its text starts, or -1 if it is not simple. */
  private int string() {
    if (!accept('"')) {
      return -1;
    }
    int from = at;
    int end = from;
    // A byte beyond ASCII is negative, and so ends the loop too.
    while (end < json.length && json[end] >= ' ' && json[end] != '"' && json[end] != '\\') {
      end++;
    }
    at = end + 1;
    return end < json.length && json[end] == '"' ? from : -1;
  }

  private boolean digits() {
    int from = at;
    while (at < json.length && json[at] >= '0' && json[at] <= '9') {
      at++;
    }
    return at > from;
  }

  private boolean accept(char expected) {
    boolean there = skipSpace() < json.length && json[at] == expected;
    at += there ? 1 : 0;
    return there;
  }

  private int skipSpace() {
    at = EventSplitter.skipSpace(json, at);
    return at;
  }

  private String text(int from, int to) {
    return new String(json, from, to - from, ISO_8859_1);
  }
}
