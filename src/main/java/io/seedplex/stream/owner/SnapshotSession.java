package io.seedplex.stream.owner;

import io.seedplex.bytes.ByteWriter;
import io.seedplex.execution.Progress;
import io.seedplex.graph.Layer;
import io.seedplex.graph.LayerSnapshot;
import io.seedplex.kafka.Topic;
import io.seedplex.kafka.message.ChunkedMessage;
import io.seedplex.kafka.message.Message;
import io.seedplex.model.InputException;
import io.seedplex.seeding.distributed.LayerWorker;
import io.seedplex.stream.instance.FailureMessages;
import io.seedplex.stream.instance.InstanceContext;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;

/** One layer's snapshot for one attempt at a job. It answers that attempt's calls one at a time. */
final class SnapshotSession implements Progress, AutoCloseable {
  private final Message.OpenSnapshot request;
  private final InstanceContext instance;
  private final CompletableFuture<LayerSnapshot> snapshot;

  /** Ends when the latest call has been answered. For the stream thread. */
  private CompletableFuture<?> lastCall;

  /** Made by the first question. Calls follow one another, which makes it safe to share. */
  private @Nullable LayerWorker worker;

  private volatile boolean closed;

  SnapshotSession(
      Message.OpenSnapshot request, CompletableFuture<Layer> layer, InstanceContext instance) {
    this.request = request;
    this.instance = instance;
    snapshot = layer.thenApplyAsync(this::take, instance.builders());
    lastCall = snapshot.whenComplete((taken, failure) -> reportFailure(failure));
  }

  String attempt() {
    return request.attempt();
  }

  private LayerSnapshot take(Layer layer) {
    LayerSnapshot taken = layer.snapshot(request.overrides(), request.asOf());
    boolean timed = taken.definition().ageing().usesTime();
    long digest = taken.edges().digest(timed) + (timed ? 1 : 0);
    synchronized (this) {
      if (!closed) {
        instance.snapshots().put(request, taken);
        instance
            .sender()
            .toCoordinator(new Message.SnapshotOpened(attempt(), taken.summary(), digest));
      }
    }
    return taken;
  }

  void answer(Message.Call call, byte[] payload) {
    lastCall =
        lastCall.thenRunAsync(
            () -> {
              MDC.put("job", request.job());
              try {
                if (!closed) {
                  instance
                      .sender()
                      .send(
                          Topic.INBOX,
                          0,
                          new ChunkedMessage(
                              new Message.Answer(attempt(), call.number()),
                              answer(call.type(), payload)));
                }
              } catch (RuntimeException | OutOfMemoryError | StackOverflowError | LinkageError e) {
                reportFailure(e);
              } finally {
                MDC.remove("job");
              }
            },
            instance.resources().samplers());
  }

  private byte[] answer(Message.CallType type, byte[] payload) {
    LayerSnapshot layer = snapshot.join();
    return switch (type) {
      case ACCOUNTS -> {
        ByteWriter out = new ByteWriter();
        layer.edges().accounts().write(out);
        yield out.toArray();
      }
      case EDGES -> {
        instance
            .heap()
            .require(
                layer.edges().heapBytes(),
                "sending the layer " + InputException.quote(request.layer()));
        yield layer.edges().toBytes();
      }
      case ANSWER -> {
        if (worker == null) {
          worker = new LayerWorker(layer, instance.resources().of(attempt(), this));
        }
        yield worker.answer(payload);
      }
    };
  }

  private void reportFailure(@Nullable Throwable failure) {
    if (failure != null && !closed) {
      instance
          .sender()
          .toCoordinator(new Message.WorkFailed(attempt(), FailureMessages.cause(failure)));
    }
  }

  @Override
  public void report(String phase, double fraction) {
    // The coordinator's side of the engine reports for the whole job.
  }

  @Override
  public boolean isCancelled() {
    return closed;
  }

  @Override
  public synchronized void close() {
    closed = true;
    instance.snapshots().remove(request);
  }
}
