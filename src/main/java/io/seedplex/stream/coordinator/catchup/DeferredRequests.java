package io.seedplex.stream.coordinator.catchup;

import io.seedplex.execution.Progress;
import io.seedplex.kafka.Threads;
import io.seedplex.kafka.message.Action;
import io.seedplex.kafka.message.Message;
import io.seedplex.stream.instance.InstanceContext;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;

/**
 * Holds a request back, off the stream thread, until the input before it has been applied. It then
 * comes through the inbox again, with nothing left to wait for.
 */
public final class DeferredRequests implements AutoCloseable {
  /** Whoever asked has given up by then. */
  private static final Duration TIMEOUT = Duration.ofSeconds(30);

  private static final int THREADS = 32;

  private final InputBarrier barrier;
  private final InstanceContext instance;
  private final ExecutorService waiters =
      Executors.newFixedThreadPool(THREADS, Threads.named("catch-up"));

  public DeferredRequests(InputBarrier barrier, InstanceContext instance) {
    this.barrier = barrier;
    this.instance = instance;
  }

  @SuppressWarnings("FutureReturnValueIgnored")
  public // Whoever asked gets no receipt, and says so.
  boolean defer(Message.Request request) {
    if (!(request.action() instanceof Action.CatchUp catchUp) || catchUp.topics().isEmpty()) {
      return false;
    }
    Progress untilTooLate = until(instance.clock().instant().plus(TIMEOUT));

    waiters.submit(
        () -> {
          barrier.await(catchUp.topics(), untilTooLate);
          instance
              .sender()
              .toCoordinator(new Message.Request(request.id(), new Action.CatchUp(List.of())));
        });
    return true;
  }

  private Progress until(Instant deadline) {
    return new Progress() {
      @Override
      public void report(String phase, double fraction) {
        // Nobody watches.
      }

      @Override
      public boolean isCancelled() {
        return waiters.isShutdown() || instance.clock().instant().isAfter(deadline);
      }
    };
  }

  /** Without an interrupt, which would break the consumer that the next coordinator shares. */
  @Override
  public void close() {
    waiters.shutdown();
  }
}
