package io.seedplex.stream;

import io.seedplex.kafka.KafkaClients;
import io.seedplex.kafka.Topic;
import io.seedplex.stream.coordinator.catchup.OffsetProbe;
import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ListOffsetsResult;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.TopicPartition;

/** The {@link OffsetProbe} over Kafka. */
final class KafkaOffsetProbe implements OffsetProbe, AutoCloseable {
  private static final Duration POLL_TIMEOUT = Duration.ofMillis(100);

  private final KafkaClients clients;
  private final Admin admin;
  private final KafkaConsumer<byte[], byte[]> consumer;

  KafkaOffsetProbe(KafkaClients clients) {
    this.clients = clients;
    admin = clients.admin();
    consumer =
        clients.consumer(
            Map.of(
                ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG,
                10,
                ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG,
                64 << 10,
                ConsumerConfig.MAX_POLL_RECORDS_CONFIG,
                10_000));
  }

  @Override
  public Map<TopicPartition, Long> endOffsets(Collection<Topic> topics) {
    List<String> names =
        clients.topics().all().entrySet().stream()
            .filter(each -> topics.contains(each.getValue()))
            .map(Map.Entry::getKey)
            .toList();
    Map<TopicPartition, OffsetSpec> wanted = new HashMap<>();
    clients
        .await(admin.describeTopics(names).allTopicNames())
        .forEach(
            (name, topic) ->
                topic
                    .partitions()
                    .forEach(
                        partition ->
                            wanted.put(
                                new TopicPartition(name, partition.partition()),
                                OffsetSpec.latest())));
    Map<TopicPartition, ListOffsetsResult.ListOffsetsResultInfo> ends =
        clients.await(admin.listOffsets(wanted).all());
    return ends.entrySet().stream()
        .collect(Collectors.toMap(Map.Entry::getKey, each -> each.getValue().offset()));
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
