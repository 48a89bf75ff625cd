package io.seedplex.kafka;

import static java.util.Objects.requireNonNull;

import io.seedplex.model.InputException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/**
 * Guards against reading old records into intact stores. A cluster forgets a group's offsets once
 * it has been stopped for {@code offsets.retention.minutes}, and every retained add would count
 * again.
 */
public final class GroupOffsetsCheck {
  private GroupOffsetsCheck() {}

  /** Throws an {@link InputException} if the service has run here, and its offsets are gone. */
  public static void check(KafkaClients clients) {
    // Whatever is on the status topic was committed together with some offset. Another instance
    // may be making its very first commit meanwhile, so the offsets are read again afterwards.
    if (offsetsAreMissing(clients) && hasStatus(clients) && offsetsAreMissing(clients)) {
      String group = clients.topics().application();
      throw new InputException(
          "the offsets of the group "
              + group
              + " have expired or been deleted, so retained events would be applied a second time; set them to when the service stopped, with kafka-consumer-groups.sh --group "
              + group
              + " --reset-offsets --to-datetime TIME --execute and a --topic for each of "
              + String.join(", ", sources(clients.topics())));
    }
  }

  private static List<String> sources(TopicNames topics) {
    return Stream.concat(
            topics.inputs().stream(),
            Stream.of(Topic.LOG, Topic.WORK, Topic.INBOX, Topic.CALLS).map(topics::name))
        .toList();
  }

  private static boolean offsetsAreMissing(KafkaClients clients) {
    try (Admin admin = clients.admin()) {
      return clients
          .await(
              admin
                  .listConsumerGroupOffsets(clients.topics().application())
                  .partitionsToOffsetAndMetadata())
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
