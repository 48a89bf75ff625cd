package io.seedplex.memory;

import io.seedplex.model.InputException;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Keeps account of the heap that graphs take, so that work which cannot fit is refused before it
 * starts. Any thread may use it.
 */
public final class HeapBudget {
  /** For Kafka's clients, the HTTP server and retained results. */
  private static final long BASELINE = 64 << 20;

  /** The collector needs the rest to move things about. */
  private static final double USABLE = 0.8;

  private final long budget;
  private final AtomicLong claimed = new AtomicLong();

  public HeapBudget(long maxBytes) {
    budget = (long) (maxBytes * USABLE) - BASELINE;
  }

  public long available() {
    return Math.max(0, budget - claimed.get());
  }

  public long claimed() {
    return claimed.get();
  }

  /** Refuses {@code what} unless that many bytes are free. */
  public void require(long bytes, String what) {
    if (bytes > available()) {
      throw new InputException(
          what
              + " needs about "
              + megabytes(bytes)
              + " MB of heap, and "
              + megabytes(available())
              + " MB are free; raise -Xmx, or spread the layers over more instances");
    }
  }

  public Claim claim() {
    return new Claim();
  }

  private static long megabytes(long bytes) {
    return (bytes + (1 << 20) - 1) >> 20;
  }

  /** The bytes that one holder has, until it is closed. */
  public final class Claim implements AutoCloseable {
    private long bytes;
    private boolean closed;

    public synchronized void set(long now) {
      if (!closed) {
        claimed.addAndGet(now - bytes);
        bytes = now;
      }
    }

    public synchronized long bytes() {
      return bytes;
    }

    @Override
    public synchronized void close() {
      set(0);
      closed = true;
    }
  }
}
