package io.seedplex.kafka.message;

import io.seedplex.kafka.Topic;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/** Sends parcels outside any transaction, in the order of the calls. It never blocks. */
public interface MessageSender {
  void send(Topic topic, int partition, ChunkedMessage chunked);

  /** Ends once Kafka has everything that was sent before. */
  CompletableFuture<?> delivered();

  default void toCoordinator(Message message) {
    send(Topic.INBOX, 0, new ChunkedMessage(message));
  }

  /** This post, which drops whatever it is given once {@code silent} holds. */
  default MessageSender until(BooleanSupplier silent) {
    MessageSender sender = this;
    return new MessageSender() {
      @Override
      public void send(Topic topic, int partition, ChunkedMessage chunked) {
        if (!silent.getAsBoolean()) {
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
