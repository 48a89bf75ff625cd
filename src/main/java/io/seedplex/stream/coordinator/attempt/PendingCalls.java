package io.seedplex.stream.coordinator.attempt;

import io.seedplex.kafka.Topic;
import io.seedplex.kafka.message.ChunkedMessage;
import io.seedplex.kafka.message.Message;
import io.seedplex.kafka.message.MessageSender;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/**
 * One attempt's calls to the owners of layers, matched with their answers. Any thread may use it.
 */
public final class PendingCalls {
  private final String attempt;
  private final MessageSender sender;
  private final AtomicInteger callCount = new AtomicInteger();
  private final Map<String, CompletableFuture<Message.SnapshotOpened>> opened =
      new ConcurrentHashMap<>();
  private final Map<Integer, CompletableFuture<byte[]>> answers = new ConcurrentHashMap<>();
  private final Map<Object, CompletableFuture<?>> pending = new ConcurrentHashMap<>();
  private volatile boolean cancelled;

  PendingCalls(String attempt, MessageSender sender) {
    this.attempt = attempt;
    this.sender = sender;
  }

  CompletableFuture<Message.SnapshotOpened> opened(String layer) {
    return opened.computeIfAbsent(layer, name -> cancelWithAttempt(new CompletableFuture<>()));
  }

  CompletableFuture<byte[]> call(
      int partition, String layer, Message.CallType type, byte[] payload) {
    int number = callCount.incrementAndGet();
    CompletableFuture<byte[]> answer = cancelWithAttempt(new CompletableFuture<>());
    answers.put(number, answer);
    if (!cancelled) {
      sender.send(
          Topic.CALLS,
          partition,
          new ChunkedMessage(new Message.Call(attempt, layer, number, type), payload));
    }
    return answer;
  }

  /** False if a layer has now been opened for the second time. */
  public boolean deliver(Message.Reply reply, byte[] payload) {
    if (reply instanceof Message.SnapshotOpened layer) {
      return opened(layer.summary().name()).complete(layer);
    }
    CompletableFuture<byte[]> waiting =
        reply instanceof Message.Answer answer ? answers.remove(answer.number()) : null;
    if (waiting != null) {
      waiting.complete(payload);
    }
    return true;
  }

  /**
   * Has {@code future} cancelled together with the attempt, so that nobody waits for it in vain.
   */
  @SuppressWarnings("FutureReturnValueIgnored") // The caller takes the outcome.
  <T> CompletableFuture<T> cancelWithAttempt(CompletableFuture<T> future) {
    Object key = new Object();
    pending.put(key, future);
    future.whenComplete((value, failure) -> pending.remove(key));
    if (cancelled) {
      future.cancel(false);
    }
    return future;
  }

  boolean isCancelled() {
    return cancelled;
  }

  void cancel() {
    cancelled = true;
    pending.values().forEach(future -> future.cancel(false));
  }
}
