package io.seedplex.stream.coordinator.catchup;

import io.seedplex.kafka.Threads;
import io.seedplex.kafka.message.Action;
import io.seedplex.kafka.message.Message;
import io.seedplex.stream.instance.InstanceContext;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.BooleanSupplier;

/**
 * A holder of {@link Action.CatchUp} requests. The stream thread hands a request over, and a pool
 * thread waits until the input before it has been applied. That thread then sends the request to
 * the inbox again with no topics to wait for, and the coordinator answers it at once.
 */
public final class DeferredRequests implements AutoCloseable {
  /** The sender of a request has given up after this time, so the wait ends too. */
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

  /** Returns true if the request has to wait, and will come through the inbox again. */
  @SuppressWarnings("FutureReturnValueIgnored") // After a failure the sender times out and says so.
  public boolean defer(Message.Request request) {
    if (!(request.action() instanceof Action.CatchUp catchUp) || catchUp.topics().isEmpty()) {
      return false;
    }
    Instant deadline = instance.clock().instant().plus(TIMEOUT);
    BooleanSupplier tooLate =
        () -> waiters.isShutdown() || instance.clock().instant().isAfter(deadline);
    Message ready = new Message.Request(request.id(), new Action.CatchUp(List.of()));
    waiters.submit(
        () -> {
          barrier.await(catchUp.topics(), tooLate, reason -> {});
          instance.sender().toCoordinator(ready);
        });
    return true;
  }

  /** Ends the waits without an interrupt, which would break the probe's long-lived consumer. */
  @Override
  public void close() {
    waiters.shutdown();
  }
}
