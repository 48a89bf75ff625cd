package io.seedplex.memory;

import io.seedplex.model.InputException;
import java.util.concurrent.atomic.AtomicLong;

/**
 * The heap that one job may use on one instance. A job reserves the bytes of large arrays here
 * before it allocates them.
 */
public final class MemoryBudget {
  private final long limit;
  private long reserved;

  public MemoryBudget(long limit) {
    this.limit = limit;
  }

  /** A reservation of bytes, which lasts until it is closed. */
  public interface Lease extends AutoCloseable {
    @Override
    void close();
  }

  public synchronized long free() {
    return limit - reserved;
  }

  /**
   * Reserves {@code bytes}.
   *
   * @throws InputException if they do not fit; the message says that {@code what} needs them
   */
  public synchronized Lease reserve(String what, long bytes) {
    if (bytes > free()) {
      throw new InputException(
          "%s needs about %s of memory, and the job has %s left of %s; give Java a larger heap (-Xmx)"
              .formatted(what, describe(bytes), describe(free()), describe(limit)));
    }
    reserved += bytes;
    AtomicLong held = new AtomicLong(bytes);
    return () -> release(held.getAndSet(0));
  }

  public static String describe(long bytes) {
    return bytes < 10 << 20 ? (bytes >> 10) + " KiB" : (bytes >> 20) + " MiB";
  }

  private synchronized void release(long bytes) {
    reserved -= bytes;
  }
}
