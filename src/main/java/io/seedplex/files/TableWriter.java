package io.seedplex.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Writes a new tab-separated file that reads back exactly. It is on the disk once it is closed. */
final class TableWriter implements Closeable {
  /** Text that a reader would split, trim, or take for a comment or a header. */
  private static final Pattern NEEDS_QUOTES =
      Pattern.compile(
          "[\\t\\r\\n\"\\x00]|^[ \\xA0#%{\\uFEFF]|[ \\xA0]\\z|^(?:source|id|layer|layer_a)\\z");

  private static final byte[] TAB = {'\t'};
  private static final byte[] NEWLINE = {'\n'};

  private final FileChannel file;
  private final OutputStream out;
  private boolean inRow;

  TableWriter(Path path) throws IOException {
    file = FileChannel.open(path, StandardOpenOption.CREATE_NEW, StandardOpenOption.WRITE);
    out = new BufferedOutputStream(Channels.newOutputStream(file), 1 << 16);
  }

  /** A cell as it stands in the file. */
  static byte[] encode(String text) {
    return (NEEDS_QUOTES.matcher(text).find() ? '"' + text.replace("\"", "\"\"") + '"' : text)
        .getBytes(UTF_8);
  }

  /** The digits that read back as exactly this number; none for null. */
  static String number(@Nullable Double value) {
    if (value == null) {
      return "";
    }
    return value < 1e15 && value == Math.rint(value)
        ? Long.toString(value.longValue())
        : value.toString();
  }

  /** A row of cells that may need quotes. */
  void row(List<String> cells) {
    cells.forEach(cell -> cell(encode(cell)));
    endRow();
  }

  /** Text that is written as it is. */
  TableWriter plain(String text) {
    return cell(text.getBytes(UTF_8));
  }

  TableWriter cell(byte[] encoded) {
    if (inRow) {
      write(TAB);
    }
    write(encoded);
    inRow = true;
    return this;
  }

  private void write(byte[] bytes) {
    try {
      out.write(bytes);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  void endRow() {
    write(NEWLINE);
    inRow = false;
  }

  @Override
  public void close() throws IOException {
    try (file) {
      out.flush();
      file.force(true);
    }
  }
}
