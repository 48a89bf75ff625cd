package io.seedplex.memory;

import io.seedplex.model.InputException;
import java.util.concurrent.atomic.AtomicLong;

/**
 * A running total of the heap that graphs take on one instance. It lets work that cannot fit be
 * refused before it starts. It is thread-safe.
 */
public final class HeapBudget {
  /** The heap that is set aside for Kafka's clients, the HTTP server and retained results. */
  private static final long BASELINE_BYTES = 64 << 20;

  /** The share of the heap that may be filled. The garbage collector needs the rest. */
  private static final double USABLE_SHARE = 0.8;

  private final long budget;
  private final AtomicLong claimed = new AtomicLong();

  public HeapBudget(long maxBytes) {
    budget = (long) (maxBytes * USABLE_SHARE) - BASELINE_BYTES;
  }

  public long available() {
    return Math.max(0, budget - claimed.get());
  }

  public long claimed() {
    return claimed.get();
  }

  /** Throws an {@link InputException} that names {@code what} unless that many bytes are free. */
  public void require(long bytes, String what) {
    if (bytes > available()) {
      throw new InputException(
          "%s needs about %s MB of heap, and %s MB are free; raise -Xmx, or spread the layers over more instances"
              .formatted(what, megabytes(bytes), megabytes(available())));
    }
  }

  public Claim claim() {
    return new Claim();
  }

  private static long megabytes(long bytes) {
    return (bytes + (1 << 20) - 1) >> 20;
  }

  /**
   * The heap that one user of the budget holds. The user may change the amount, and closing gives
   * it back.
   */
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
