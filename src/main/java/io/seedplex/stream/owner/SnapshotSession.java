package io.seedplex.stream.owner;

import io.seedplex.bytes.ByteWriter;
import io.seedplex.execution.Progress;
import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.Layer;
import io.seedplex.graph.LayerFit;
import io.seedplex.graph.LayerSnapshot;
import io.seedplex.kafka.Topic;
import io.seedplex.kafka.message.ChunkedMessage;
import io.seedplex.kafka.message.Message;
import io.seedplex.kafka.message.MessageSender;
import io.seedplex.learning.layer.LayerLearner;
import io.seedplex.model.InputException;
import io.seedplex.seeding.distributed.LayerWorker;
import io.seedplex.stream.instance.FailureMessages;
import io.seedplex.stream.instance.InstanceContext;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.MDC;

/**
 * One layer's snapshot, kept for one attempt at a job so that it can answer the job's calls. The
 * stream thread creates it and passes it the calls. A background thread takes the snapshot, and the
 * engine's threads answer the calls one at a time.
 */
final class SnapshotSession implements Progress, AutoCloseable {
  private final Message.OpenSnapshot request;
  private final InstanceContext instance;
  private final MessageSender sender;
  private final CompletableFuture<EdgeTable> fitTable;
  private final CompletableFuture<LayerSnapshot> snapshot;

  /** Completes when the latest call has been answered. Only the stream thread uses this field. */
  private CompletableFuture<?> lastCall;

  // The worker and the learner are each created by the first call that needs them. Calls never
  // overlap, so neither needs a lock.
  private @Nullable LayerWorker worker;
  private @Nullable LayerLearner learner;

  private volatile boolean closed;

  SnapshotSession(
      Message.OpenSnapshot request,
      CompletableFuture<Layer> layer,
      CompletableFuture<EdgeTable> fitTable,
      InstanceContext instance) {
    this.fitTable = fitTable;
    this.request = request;
    this.instance = instance;
    sender = instance.sender();
    snapshot = layer.thenCombineAsync(fitTable, this::take, instance.builders());
    lastCall = snapshot.whenComplete((taken, failure) -> reportFailure(failure));
  }

  String attempt() {
    return request.attempt();
  }

  private LayerSnapshot take(Layer layer, EdgeTable strengths) {
    LayerFit fit = request.fit() == null ? null : new LayerFit(request.fit(), strengths);
    LayerSnapshot taken = layer.snapshot(request.overrides(), request.asOf(), fit);
    boolean timed = taken.definition().ageing().usesTime();
    long digest = taken.edges().digest(timed) + (timed ? 1 : 0);
    synchronized (this) {
      if (!closed) {
        instance.snapshots().put(request, taken);
        sender.toCoordinator(new Message.SnapshotOpened(attempt(), taken.summary(), digest));
      }
    }
    return taken;
  }

  void answer(Message.Call call, byte[] payload) {
    lastCall =
        lastCall.thenRunAsync(() -> sendAnswer(call, payload), instance.resources().samplers());
  }

  private void sendAnswer(Message.Call call, byte[] payload) {
    MDC.put("job", request.job());
    try {
      if (!closed) {
        Message answer = new Message.Answer(attempt(), call.number());
        sender.send(Topic.INBOX, 0, new ChunkedMessage(answer, compute(call.type(), payload)));
      }
    } catch (RuntimeException | OutOfMemoryError | StackOverflowError | LinkageError e) {
      reportFailure(e);
    } finally {
      MDC.remove("job");
    }
  }

  private byte[] compute(Message.CallType type, byte[] payload) {
    LayerSnapshot layer = snapshot.join();
    return switch (type) {
      case ACCOUNTS -> {
        ByteWriter out = new ByteWriter();
        layer.edges().accounts().write(out);
        yield out.toArray();
      }
      case EDGES -> encode(layer.edges());
      case FIT_TABLE -> encode(fitTable.join());
      case ANSWER -> {
        if (worker == null) {
          worker = new LayerWorker(layer, instance.resources().of(attempt(), this));
        }
        yield worker.answer(payload);
      }
      case LEARN -> {
        if (learner == null) {
          learner = new LayerLearner(layer, instance.resources().of(attempt(), this));
        }
        yield learner.answer(payload);
      }
    };
  }

  private byte[] encode(EdgeTable table) {
    instance
        .heap()
        .require(table.heapBytes(), "sending the layer " + InputException.quote(request.layer()));
    return table.toBytes();
  }

  private void reportFailure(@Nullable Throwable failure) {
    if (failure != null && !closed) {
      sender.toCoordinator(new Message.WorkFailed(attempt(), FailureMessages.cause(failure)));
    }
  }

  @Override
  public void report(String phase, double fraction) {
    // There is nothing to do here, because the engine on the coordinator's instance reports the
    // progress of the whole job.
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
