package io.seedplex.memory;

import io.seedplex.model.InputException;
import java.util.concurrent.atomic.AtomicLong;

/** The ledger of one job's heap on one instance. Large arrays are entered before they are made. */
public final class MemoryBudget {
  private final long limit;
  private long reserved;

  public MemoryBudget(long limit) {
    this.limit = limit;
  }

  /** Bytes that stay entered until this is closed. */
  public interface Lease extends AutoCloseable {
    @Override
    void close();
  }

  public synchronized long free() {
    return limit - reserved;
  }

  /**
   * Enters {@code bytes} for {@code what}, which names them in the refusal.
   *
   * @throws InputException if they do not fit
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
