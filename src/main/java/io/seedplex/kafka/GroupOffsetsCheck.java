package io.seedplex.kafka;

import static java.util.Objects.requireNonNull;

import io.seedplex.model.InputException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/**
 * A check at start-up that the application's committed offsets still exist. Kafka deletes a group's
 * offsets once it has been stopped for {@code offsets.retention.minutes}. The service would then
 * read all retained input into its intact stores again, and count every added weight twice.
 */
public final class GroupOffsetsCheck {
  private static final Set<Topic> INTERNAL_SOURCES =
      Set.of(Topic.LOG, Topic.WORK, Topic.INBOX, Topic.CALLS);

  private GroupOffsetsCheck() {}

  /** Throws an {@link InputException} if the service has run here, and its offsets are gone. */
  public static void check(KafkaClients clients) {
    // A record on the status topic shows that the service has committed offsets before. Another
    // instance may be making its very first commit between the first two checks, so the offsets are
    // then read again.
    if (offsetsAreMissing(clients) && hasStatus(clients) && offsetsAreMissing(clients)) {
      String group = clients.topics().application();
      List<String> sources =
          clients.topics().names(topic -> topic.isInput() || INTERNAL_SOURCES.contains(topic));
      throw new InputException(
          "the offsets of the group %s have expired or been deleted, so retained events would be applied a second time; set them to when the service stopped, with kafka-consumer-groups.sh --group %s --reset-offsets --to-datetime TIME --execute and a --topic for each of %s"
              .formatted(group, group, String.join(", ", sources)));
    }
  }

  private static boolean offsetsAreMissing(KafkaClients clients) {
    try (Admin admin = clients.admin()) {
      String group = clients.topics().application();
      return clients
          .await(admin.listConsumerGroupOffsets(group).partitionsToOffsetAndMetadata())
          .isEmpty();
    }
  }

  private static boolean hasStatus(KafkaClients clients) {
    TopicPartition status = new TopicPartition(clients.topics().name(Topic.STATUS), 0);
    try (KafkaConsumer<byte[], byte[]> consumer = clients.consumer(Map.of())) {
      consumer.assign(List.of(status));
      for (long end = requireNonNull(consumer.endOffsets(List.of(status)).get(status));
          consumer.position(status) < end; ) {
        if (!consumer.poll(Duration.ofMillis(100)).isEmpty()) {
          return true;
        }
      }
      return false;
    } catch (KafkaException e) {
      throw clients.explain(e);
    }
  }
}
