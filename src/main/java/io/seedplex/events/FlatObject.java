package io.seedplex.events;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import org.jspecify.annotations.Nullable;

/**
 * Reads the plainest JSON objects, in a third of the time that it takes to set up a full parser and
 * run it: known names, with ASCII strings that need no escapes and with unsigned decimals. It
 * judges nothing. At anything else it gives up, and the full parser starts again.
 */
final class FlatObject {
  private static final int LONGEST_NUMBER = 32;

  private final byte[] json;
  private int at;

  /** Takes the fields in order. Each method returns false to give up. */
  interface Reader {

    boolean text(String name, String value);

    boolean number(String name, String digits, boolean whole);
  }

  private FlatObject(byte[] json) {
    this.json = json;
  }

  /** Whether it was all one such object, and {@code reader} took each of its fields. */
  static boolean read(byte[] json, String[] names, Reader reader) {
    FlatObject in = new FlatObject(json);
    if (!in.take('{')) {
      return false;
    }
    do {
      String name = in.name(names);
      if (name == null || !in.take(':') || !in.value(name, reader)) {
        return false;
      }
    } while (in.take(','));
    return in.take('}') && in.skipSpace() == json.length;
  }

  private @Nullable String name(String[] names) {
    int from = string();
    for (int i = 0; i < names.length && from >= 0; i++) {
      if (spells(from, at - 1, names[i])) {
        return names[i];
      }
    }
    return null;
  }

  private boolean spells(int from, int to, String name) {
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
    boolean whole = at == json.length || json[at] != '.';
    if (!whole) {
      at++;
    }
    return (whole || digits())
        && at - from <= LONGEST_NUMBER
        && isEndOfNumber()
        && reader.number(name, text(from, at), whole);
  }

  /** An exponent may follow, and the number must not be taken without it. */
  private boolean isEndOfNumber() {
    return at < json.length && (json[at] == ',' || json[at] == '}' || json[at] == ' ');
  }

  /** Passes a string, and returns where its text starts, or -1. */
  private int string() {
    if (!take('"')) {
      return -1;
    }
    int from = at;
    int end = from;
    // Bytes beyond ASCII are negative.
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

  private boolean take(char expected) {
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
