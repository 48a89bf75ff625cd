package io.seedplex.files;

import io.seedplex.files.packing.InputOpener;
import io.seedplex.files.text.ReadOptions;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A file to read, with the options that a manifest or flags give for it.
 *
 * @param layer the layer whose edges, accounts or adoptions it holds; null if the file's name or
 *     content decides
 */
record InputFile(Path path, ReadOptions options, @Nullable String layer) {
  /**
   * The size in bytes of the file or of a folder's files. It is 0 for a pipe, and for a missing
   * file, which is refused when it is opened.
   */
  long bytes() {
    return InputOpener.size(path);
  }

  /**
   * Estimates the peak heap that reading takes: 5 bytes for each byte of text, where a compressed
   * file is taken to hold 4 times its size in text.
   */
  long heapBytesToRead() {
    return bytes()
        * (path.toString().matches("(?is).*\\.(t?gz|bz2|zst|zip|parquet|xlsx)") ? 20 : 5);
  }
}
