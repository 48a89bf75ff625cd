package io.seedplex.kafka.message;

import io.seedplex.kafka.Topic;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/**
 * A sender of messages outside any transaction. They are sent in the order of the calls. No method
 * blocks, and any thread may call them.
 */
public interface MessageSender {
  void send(Topic topic, int partition, ChunkedMessage chunked);

  /**
   * Returns a future that completes once Kafka has every message that was sent before this call.
   */
  CompletableFuture<?> delivered();

  default void toCoordinator(Message message) {
    send(Topic.INBOX, 0, new ChunkedMessage(message));
  }

  /** Returns a view of this sender that drops all messages once {@code muted} is true. */
  default MessageSender until(BooleanSupplier muted) {
    MessageSender sender = this;
    return new MessageSender() {
      @Override
      public void send(Topic topic, int partition, ChunkedMessage chunked) {
        if (!muted.getAsBoolean()) {
          sender.send(topic, partition, chunked);
        }
      }

      @Override
      public CompletableFuture<?> delivered() {
        return sender.delivered();
      }
    };
  }
}
