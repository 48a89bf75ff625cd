package io.seedplex.benchmark;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.kafka.common.utils.Utils;

/** A temporary folder that is deleted when it is closed. */
record ScratchFolder(Path path) implements AutoCloseable {
  ScratchFolder() throws IOException {
    this(Files.createTempDirectory("seedplex-benchmark"));
  }

  @Override
  public void close() throws IOException {
    Utils.delete(path.toFile());
  }
}
