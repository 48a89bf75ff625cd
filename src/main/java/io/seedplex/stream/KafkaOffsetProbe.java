package io.seedplex.stream;

import io.seedplex.kafka.KafkaClients;
import io.seedplex.kafka.Topic;
import io.seedplex.kafka.TopicSetup;
import io.seedplex.model.InputException;
import io.seedplex.stream.coordinator.catchup.OffsetProbe;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.admin.TopicDescription;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/**
 * The {@link OffsetProbe} that asks a Kafka cluster, through an admin client and one consumer. Any
 * thread may use it.
 */
final class KafkaOffsetProbe implements OffsetProbe, AutoCloseable {
  private static final Duration POLL_TIMEOUT = Duration.ofMillis(100);

  private final KafkaClients clients;
  private final boolean adoptionsMayLack;
  private final Admin admin;
  private final KafkaConsumer<byte[], byte[]> consumer;

  /** {@code adoptionsMayLack} is true if the adoptions topic was missing at the start. */
  KafkaOffsetProbe(KafkaClients clients, boolean adoptionsMayLack) {
    this.clients = clients;
    this.adoptionsMayLack = adoptionsMayLack;
    admin = clients.admin();
    consumer =
        clients.consumer(
            Map.of(
                ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 10,
                ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, 64 << 10,
                ConsumerConfig.MAX_POLL_RECORDS_CONFIG, 10_000));
  }

  @Override
  public Map<TopicPartition, Long> endOffsets(Collection<Topic> topics) {
    List<String> names =
        clients.topics().names(topic -> topics.contains(topic) && !isMissing(topic));
    Map<TopicPartition, OffsetSpec> wanted = new HashMap<>();
    for (TopicDescription topic :
        clients.await(admin.describeTopics(names).allTopicNames()).values()) {
      for (int partition = 0; partition < topic.partitions().size(); partition++) {
        wanted.put(new TopicPartition(topic.name(), partition), OffsetSpec.latest());
      }
    }
    return clients.await(admin.listOffsets(wanted).all()).entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, each -> each.getValue().offset()));
  }

  private boolean isMissing(Topic topic) {
    if (topic != Topic.ADOPTIONS || !adoptionsMayLack) {
      return false;
    }
    try {
      return TopicSetup.isMissing(clients, admin, topic);
    } catch (InputException denied) {
      return true;
    }
  }

  @Override
  public synchronized Scan scan(TopicPartition partition, long from, long end) {
    try {
      consumer.assign(List.of(partition));
      consumer.seek(partition, from);
      long last = -1;
      for (ConsumerRecord<byte[], byte[]> record : consumer.poll(POLL_TIMEOUT)) {
        last = record.offset() < end ? record.offset() : last;
      }
      return new Scan(last, consumer.position(partition));
    } catch (KafkaException e) {
      throw clients.explain(e);
    }
  }

  @Override
  public synchronized void close() {
    admin.close(Duration.ZERO);
    consumer.close();
  }
}
