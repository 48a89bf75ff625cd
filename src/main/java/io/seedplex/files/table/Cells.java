package io.seedplex.files.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.seedplex.bytes.ByteWriter;
import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.LineReader;
import io.seedplex.files.text.ReadNote;
import io.seedplex.files.text.ReadOptions.Delimiter;
import io.seedplex.model.InputException;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One row, split into ranges of bytes. A row without quotes is not copied. Space around a cell is
 * no part of it unless it is inside quotes, and empty cells at the end of a row are not counted.
 */
public final class Cells {
  private static final int MOST_CELLS = 100_000;

  /** A quote that stays open for this long was never meant as one. */
  private static final int MOST_QUOTED_BYTES = 64 << 10;

  private final byte delimiter;
  private final boolean quotes;
  private final FileLog log;
  private final IntArrayList bounds = new IntArrayList();
  private byte[] bytes = new byte[0];
  private ByteWriter copy = new ByteWriter();

  public Cells(Delimiter delimiter, boolean quotes, FileLog log) {
    this.delimiter = (byte) delimiter.character();
    this.quotes = quotes;
    this.log = log;
  }

  /** Splits the current line, and as many more as a quoted cell runs over. */
  public void split(LineReader lines) {
    split(lines, lines.from(), true);
  }

  /** Splits the current line from {@code start} on. */
  void split(LineReader lines, int start, boolean overLines) {
    bounds.clear();
    bytes = lines.bytes();
    int to = lines.to();
    for (int at = skipSpace(bytes, start, to); at < to; at = skipSpace(bytes, at + 1, to)) {
      if (bytes[at] == '"' && quotes) {
        splitQuoted(lines, start, overLines);
        break;
      }
      int end = cellEnd(lines, at);
      add(at, trimmed(bytes, at, end), lines);
      at = end;
    }
    while (size() > 0 && isEmpty(size() - 1)) {
      bounds.size(bounds.size() - 2);
    }
  }

  private void splitQuoted(LineReader lines, int start, boolean overLines) {
    bounds.clear();
    copy = new ByteWriter(lines.to() - start);
    int at = skipSpace(lines.bytes(), start, lines.to());
    while (at < lines.to()) {
      int first = copy.size();
      int end = lines.bytes()[at] == '"' ? unquote(lines, at, overLines) : -1;
      if (end < 0) {
        first = copy.size();
        end = cellEnd(lines, at);
        copy.raw(lines.bytes(), at, trimmed(lines.bytes(), at, end));
      }
      add(first, copy.size(), lines);
      at = skipSpace(lines.bytes(), end + 1, lines.to());
    }
    bytes = copy.array();
  }

  /** Copies a quoted cell and returns its end, or -1 where the quotes are part of the text. */
  private int unquote(LineReader lines, int quote, boolean overLines) {
    long opened = lines.number();
    int first = copy.size();
    int close = copyToQuote(lines, quote + 1);
    while (close < 0 && overLines) {
      lines.ending().chars().forEach(copy::oneByte);
      if (copy.size() - first > MOST_QUOTED_BYTES || !lines.next()) {
        throw unclosed(opened);
      }
      close = copyToQuote(lines, lines.from());
    }
    if (close < 0) {
      return -1;
    }
    byte[] line = lines.bytes();
    int end = delimiter == ' ' ? close + 1 : skipSpace(line, close + 1, lines.to());
    boolean ends = end == lines.to() || separates(line[end]);
    if (lines.number() > opened) {
      if (!ends) {
        throw unclosed(opened);
      }
      log.count(new ReadNote("quoted cells that run over several lines", "--no-quotes"), 1);
    }
    return ends ? end : -1;
  }

  /** Copies up to the closing quote and returns its place, or -1 if the line has none. */
  private int copyToQuote(LineReader lines, int from) {
    byte[] line = lines.bytes();
    int at = from;
    while (at < lines.to()) {
      if (line[at] == '"' && (++at == lines.to() || line[at] != '"')) {
        return at - 1;
      }
      copy.oneByte(line[at++]);
    }
    return -1;
  }

  private InputException unclosed(long line) {
    return log.refusal(
        line, "a quote opens here and is not closed; --no-quotes reads quotes as plain text");
  }

  private int cellEnd(LineReader lines, int from) {
    byte[] line = lines.bytes();
    int to = lines.to();
    // NetworkX ends a row with a Python dictionary, which holds spaces and commas.
    if (line[from] == '{' && size() == 2 && line[trimmed(line, from, to) - 1] == '}') {
      return to;
    }
    int end = from;
    for (; end < to && !separates(line[end]); end++) {
      if (line[end] == 0) {
        throw log.refusal(lines.number(), "it holds a zero byte, so this is not a text file");
      }
    }
    return end;
  }

  private boolean separates(byte b) {
    return b == delimiter || (b == '\t' && delimiter == ' ');
  }

  private int skipSpace(byte[] line, int from, int to) {
    int at = from;
    while (at < to) {
      if (line[at] == ' ' || (line[at] == '\t' && delimiter != '\t')) {
        at++;
      } else if (at + 1 < to && isHardSpace(line, at)) {
        at += 2;
      } else {
        break;
      }
    }
    return at;
  }

  private static int trimmed(byte[] line, int from, int to) {
    int end = to;
    while (end > from) {
      if (line[end - 1] == ' ' || line[end - 1] == '\t') {
        end--;
      } else if (end - 1 > from && isHardSpace(line, end - 2)) {
        end -= 2;
      } else {
        break;
      }
    }
    return end;
  }

  private static boolean isHardSpace(byte[] line, int at) {
    return line[at] == (byte) 0xC2 && line[at + 1] == (byte) 0xA0;
  }

  private void add(int from, int to, LineReader lines) {
    if (size() == MOST_CELLS) {
      throw log.refusal(lines.number(), "it has more than the limit of " + MOST_CELLS + " cells");
    }
    bounds.add(from);
    bounds.add(to);
  }

  public int size() {
    return bounds.size() >> 1;
  }

  /** Also true of a cell that the row does not have, such as number -1. */
  public boolean isEmpty(int cell) {
    return cell < 0 || cell >= size() || from(cell) == to(cell);
  }

  public byte[] bytes() {
    return bytes;
  }

  public int from(int cell) {
    return bounds.getInt(2 * cell);
  }

  public int to(int cell) {
    return bounds.getInt(2 * cell + 1);
  }

  public String text(int cell) {
    return isEmpty(cell) ? "" : new String(bytes, from(cell), to(cell) - from(cell), UTF_8);
  }

  public List<String> texts() {
    return IntStream.range(0, size()).mapToObj(this::text).toList();
  }
}
