package io.seedplex.kafka;

import io.micrometer.core.instrument.util.NamedThreadFactory;
import java.time.Duration;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.TimeUnit;

/** Methods that create, pause and stop the service's own threads. */
public final class Threads {
  private Threads() {}

  /** Returns a factory of daemon threads, which never delay the exit of the process. */
  public static ThreadFactory named(String name) {
    return new NamedThreadFactory("seedplex-" + name);
  }

  /** Lets the submitted tasks run for up to {@code timeout}, and then interrupts them. */
  public static void shutDown(ExecutorService executor, Duration timeout) {
    executor.shutdown();
    try {
      executor.awaitTermination(timeout.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
    executor.shutdownNow();
  }

  /** Sleeps, and throws a {@link CancellationException} if the thread is interrupted. */
  public static void pause(Duration time) {
    try {
      Thread.sleep(time.toMillis());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
  }
}
