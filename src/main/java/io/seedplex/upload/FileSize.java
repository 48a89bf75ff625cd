package io.seedplex.upload;

import io.seedplex.files.text.TextFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;

/**
 * The size of a file's text once it is unpacked. Measuring it takes one pass and no memory, and so
 * can come before the reading, whose heap it bounds.
 *
 * @param cells the stretches of text between delimiters, of which each may become an id or an edge
 */
record FileSize(long bytes, long cells) {
  static final FileSize NONE = new FileSize(0, 0);

  /** An id is held in a growing array, in its copy, and in the sorted table. */
  private static final int HEAP_PER_BYTE = 4;

  /** At worst, each cell of a graph file or of adoptions is a new id in a growing hash table. */
  private static final int HEAP_PER_GRAPH_CELL = 128;

  /** The readers of other tables keep objects for each id, to note repeated and unknown ones. */
  private static final int HEAP_PER_TABLE_CELL = 320;

  /** Stops soon after {@code limit} bytes, and then returns more than that. */
  static FileSize measure(UploadedFile file, long limit) {
    return TextFile.read(file.path(), text -> count(text.lines().asStream(), limit));
  }

  private static FileSize count(InputStream text, long limit) {
    byte[] buffer = new byte[1 << 16];
    long bytes = 0;
    long cells = 0;
    boolean inCell = false;
    try {
      for (int read; bytes <= limit && (read = text.read(buffer)) >= 0; bytes += read) {
        for (int i = 0; i < read; i++) {
          boolean wasInCell = inCell;
          inCell = !isDelimiter(buffer[i]);
          cells += inCell && !wasInCell ? 1 : 0;
        }
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return new FileSize(bytes, cells);
  }

  private static boolean isDelimiter(byte b) {
    return (b >= 0 && b <= ' ') || b == ',' || b == ';' || b == '|';
  }

  /** Estimates the peak heap of reading such a file, if no two of its ids are equal. */
  long heapBytes(FileKind kind) {
    boolean asObjects = kind == FileKind.OVERLAPS || kind == FileKind.ACCOUNTS;
    return HEAP_PER_BYTE * bytes + cells * (asObjects ? HEAP_PER_TABLE_CELL : HEAP_PER_GRAPH_CELL);
  }
}
