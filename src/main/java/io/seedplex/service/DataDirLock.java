package io.seedplex.service;

import io.seedplex.model.InputException;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** A file lock that keeps a second instance out of a data folder while the first is running. */
final class DataDirLock {
  private DataDirLock() {}

  /** Creates the folder if it is missing, and locks it until the result is closed. */
  static AutoCloseable acquire(Path folder) {
    try {
      Path file = Files.createDirectories(folder).resolve("lock");
      FileChannel lock =
          FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (lock.tryLock() == null) {
        lock.close();
        throw new InputException(
            "another instance is using " + folder + "; give each its own --data-dir");
      }
      return lock;
    } catch (IOException e) {
      throw new InputException("cannot write to the data folder " + folder + ": " + e, e);
    }
  }
}
