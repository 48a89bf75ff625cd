package io.seedplex.files.packing;

import io.seedplex.files.text.UnpackLimit;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/**
 * A file on disk or in an archive, which has not been opened yet.
 *
 * @param name its path within the folder or the archive, with slashes
 * @param path where it is on disk, if it can be read there in any order; null for a pipe and for an
 *     entry of an archive
 */
record StoredFile(String name, @Nullable Path path, Opener opener) {
  interface Opener {
    InputStream open() throws IOException;
  }

  static StoredFile onDisk(String name, Path path, UnpackLimit limit) {
    return new StoredFile(
        name,
        Files.isRegularFile(path) ? path : null,
        () -> limit.countPacked(Files.newInputStream(path)));
  }

  /** The last element of {@link #name}. */
  String fileName() {
    return name.substring(name.lastIndexOf('/') + 1);
  }
}
