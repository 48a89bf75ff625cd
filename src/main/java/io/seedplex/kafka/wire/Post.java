package io.seedplex.kafka.wire;

import io.seedplex.kafka.Topic;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;

/** Sends parcels outside any transaction, in the order of the calls. It never blocks. */
public interface Post {
  void send(Topic topic, int partition, Parcel parcel);

  /** Ends once Kafka has everything that was sent before. */
  CompletableFuture<?> delivered();

  default void toCoordinator(Message message) {
    send(Topic.INBOX, 0, new Parcel(message));
  }

  /** This post, which drops whatever it is given once {@code silent} holds. */
  default Post until(BooleanSupplier silent) {
    Post post = this;
    return new Post() {
      @Override
      public void send(Topic topic, int partition, Parcel parcel) {
        if (!silent.getAsBoolean()) {
          post.send(topic, partition, parcel);
        }
      }

      @Override
      public CompletableFuture<?> delivered() {
        return post.delivered();
      }
    };
  }
}
