package io.seedplex.files.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A file's lines as ranges of UTF-8 bytes, whatever its packing, encoding and line endings. A range
 * is good until the next line is read.
 */
public final class LineReader implements Closeable {
  public static final int MAX_BYTES = 8 << 20;

  private static final int BUFFER_BYTES = 128 << 10;

  private final InputStream in;
  private final FileLog log;

  /** Null in a preview. */
  private final @Nullable EncodingDetector encoding;

  private byte[] buffer;
  private int position;
  private int limit;
  private boolean ended;

  private byte[] bytes;
  private int from;
  private int to;
  private String ending = "";
  private long number;

  private LineReader(
      InputStream in, FileLog log, @Nullable EncodingDetector encoding, byte[] buffer) {
    this.in = in;
    this.log = log;
    this.encoding = encoding;
    this.buffer = buffer;
    bytes = buffer;
  }

  /** {@code progress} is told of each run of bytes that is taken from {@code file}. */
  static LineReader open(InputStream file, ReadOptions options, FileLog log, LongConsumer progress)
      throws IOException {
    EncodingDetector encoding = new EncodingDetector(log);
    InputStream text = encoding.open(new GunzipStream(file, log, progress), options.encoding());
    LineReader lines = new LineReader(text, log, encoding, new byte[BUFFER_BYTES]);
    lines.fill();
    return lines;
  }

  /** Reads ahead until a {@link #preview} has at least one whole line. */
  public void bufferFirstLine() {
    while (!ended
        && IntStream.range(0, limit).noneMatch(i -> buffer[i] == '\n' || buffer[i] == '\r')) {
      fill();
    }
  }

  /** The first lines again, for a look at the file before {@link #next} is first called. */
  public LineReader preview() {
    int end = limit;
    while (!ended && end > 0 && buffer[end - 1] != '\n' && buffer[end - 1] != '\r') {
      end--;
    }
    LineReader preview = new LineReader(InputStream.nullInputStream(), log, null, buffer);
    preview.limit = end == 0 ? limit : end;
    preview.ended = true;
    return preview;
  }

  /** The whole text in place of its lines, for a parser that does its own reading. */
  public InputStream asStream() {
    LineReader first = preview();
    int start = first.next() && first.bytes == buffer ? first.from : 0;
    return new SequenceInputStream(new ByteArrayInputStream(buffer, start, limit - start), in);
  }

  /** Moves to the next line, if there is one. */
  public boolean next() {
    int end = position;
    int seen = 0;
    while (true) {
      byte[] all = buffer;
      for (byte b; end < limit && (b = all[end]) != '\n' && b != '\r'; end++) {
        seen |= b;
      }
      // One byte more shows whether a line feed follows a carriage return.
      if (end + 1 < limit || ended) {
        break;
      }
      end -= position;
      fill();
    }
    if (position == limit) {
      return false;
    }
    take(end, seen < 0);
    return true;
  }

  private void take(int end, boolean beyondAscii) {
    number++;
    bytes = buffer;
    from = position;
    to = end;
    if (end == limit || buffer[end] == '\n') {
      ending = end == limit ? "" : "\n";
    } else {
      ending = end + 1 < limit && buffer[end + 1] == '\n' ? "\r\n" : "\r";
    }
    position = end + ending.length();
    if (beyondAscii) {
      decode();
    }
  }

  private void decode() {
    byte[] recoded =
        encoding == null
            ? EncodingDetector.recodeForPreview(bytes, from, to)
            : encoding.recode(bytes, from, to, number);
    if (recoded != null) {
      bytes = recoded;
      from = 0;
      to = recoded.length;
    }
    while (number == 1 && startsWithByteOrderMark()) {
      from += 3;
    }
  }

  /** Whether a byte-order mark starts the line, as it does where files were joined. */
  public boolean startsWithByteOrderMark() {
    return to - from >= 3
        && bytes[from] == (byte) 0xEF
        && bytes[from + 1] == (byte) 0xBB
        && bytes[from + 2] == (byte) 0xBF;
  }

  private void fill() {
    limit -= position;
    System.arraycopy(buffer, position, buffer, 0, limit);
    position = 0;
    if (limit >= MAX_BYTES) {
      throw log.refusal(
          number + 1, "the line is longer than the limit of " + (MAX_BYTES >> 20) + " MiB");
    }
    if (limit == buffer.length) {
      buffer = Arrays.copyOf(buffer, 2 * limit);
    }
    try {
      limit += in.readNBytes(buffer, limit, buffer.length - limit);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    ended = limit < buffer.length;
  }

  public byte[] bytes() {
    return bytes;
  }

  public int from() {
    return from;
  }

  public int to() {
    return to;
  }

  public String text() {
    return new String(bytes, from, to - from, UTF_8);
  }

  /** What ended the line; empty at the end of the file. */
  public String ending() {
    return ending;
  }

  /** The line's number, from 1. */
  public long number() {
    return number;
  }

  @Override
  public void close() throws IOException {
    in.close();
  }
}
