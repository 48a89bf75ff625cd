package io.seedplex.files;

import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.ReadOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A file, and what has been said about how to read it.
 *
 * @param layer the layer whose edges or accounts it holds; null if the file is to say
 */
record InputFile(Path path, ReadOptions options, @Nullable String layer) {
  /** 0 for a pipe, and for a file that will be refused when it is opened. */
  long bytes() {
    try {
      return Files.size(path);
    } catch (IOException e) {
      return 0;
    }
  }

  /**
   * About the most memory that reading takes: 5 bytes for each of text, which gzip shrinks by 4.
   */
  long heapWhileRead() {
    return bytes() * (path.toString().endsWith(".gz") ? 20 : 5);
  }

  FileLog newLog() {
    return new FileLog(path.toString(), options.skipBadRows());
  }
}
