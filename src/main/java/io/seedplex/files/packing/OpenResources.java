package io.seedplex.files.packing;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;

/** The streams and temporary files that reading one file needs, which are released together. */
final class OpenResources implements Closeable {
  private final Deque<Closeable> resources = new ArrayDeque<>();

  <T extends Closeable> T add(T resource) {
    resources.push(resource);
    return resource;
  }

  /** Copies a stream into a temporary file that only this user can read. */
  Path copyToDisk(InputStream in) throws IOException {
    Path copy = Files.createTempFile("seedplex-", ".tmp");
    resources.push(() -> Files.deleteIfExists(copy));
    try (OutputStream out = Files.newOutputStream(copy)) {
      in.transferTo(out);
    }
    return copy;
  }

  /** Releases the resources in reverse order, and goes on even if one of them fails. */
  @Override
  public void close() throws IOException {
    if (!resources.isEmpty()) {
      try {
        resources.pop().close();
      } finally {
        close();
      }
    }
  }
}
