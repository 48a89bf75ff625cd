package io.seedplex.files.formats;

import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.LineReader;
import io.seedplex.files.text.TextFile;

/**
 * The tokenizer for GML. It splits a file into words, quoted strings and brackets, skips comments,
 * and decodes the HTML entities in strings.
 */
final class GmlTokens {

  /**
   * The kinds of token. {@code OPEN} and {@code CLOSE} are the square brackets, and {@code END} is
   * the end of the file.
   */
  enum Kind {
    WORD,
    STRING,
    OPEN,
    CLOSE,
    END
  }

  private final LineReader lines;
  private final FileLog log;
  private String line = "";
  private int at;
  private String text = "";

  GmlTokens(TextFile file) {
    lines = file.lines();
    log = file.log();
  }

  Kind next() {
    while (at == line.length() || isSpace(line.charAt(at)) || line.charAt(at) == '#') {
      if (at < line.length() && line.charAt(at) != '#') {
        at++;
      } else if (!nextLine()) {
        return Kind.END;
      }
    }
    int start = at++;
    return switch (line.charAt(start)) {
      case '[' -> Kind.OPEN;
      case ']' -> Kind.CLOSE;
      case '"' -> string();
      default -> word(start);
    };
  }

  /** The text of the last word or string. */
  String text() {
    return text;
  }

  long line() {
    return lines.number();
  }

  private Kind word(int start) {
    while (at < line.length() && !isSpace(line.charAt(at)) && "[]\"".indexOf(line.charAt(at)) < 0) {
      at++;
    }
    text = line.substring(start, at);
    return Kind.WORD;
  }

  private static boolean isSpace(char c) {
    return c <= ' ' || c == '\u00A0';
  }

  private Kind string() {
    long opened = line();
    StringBuilder string = new StringBuilder();
    int close = line.indexOf('"', at);
    for (; close < 0; close = line.indexOf('"')) {
      string.append(line, at, line.length()).append('\n');
      if (string.length() > LineReader.MAX_BYTES || !nextLine()) {
        throw log.refusal(opened, "a quote opens here and is not closed");
      }
    }
    string.append(line, at, close);
    at = close + 1;
    text = HtmlEntities.decode(string);
    return Kind.STRING;
  }

  private boolean nextLine() {
    boolean more = lines.next();
    line = more ? lines.text() : "";
    at = 0;
    return more;
  }
}
