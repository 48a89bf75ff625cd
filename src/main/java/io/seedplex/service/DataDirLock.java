package io.seedplex.service;

import io.seedplex.model.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** An instance's folder, which it has to itself while it runs. */
final class DataDirLock implements AutoCloseable {
  private final FileChannel lock;

  DataDirLock(Path folder) {
    try {
      lock =
          FileChannel.open(
              Files.createDirectories(folder).resolve("lock"),
              StandardOpenOption.CREATE,
              StandardOpenOption.WRITE);
      if (lock.tryLock() == null) {
        lock.close();
        throw new InputException(
            "another instance is using " + folder + "; give each its own --data-dir");
      }
    } catch (IOException e) {
      throw new InputException("cannot write to the data folder " + folder + ": " + e, e);
    }
  }

  @Override
  public void close() {
    try {
      lock.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
