package io.seedplex.drill;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.events.Json;
import io.seedplex.kafka.KafkaClients;
import io.seedplex.kafka.Threads;
import io.seedplex.kafka.Topic;
import io.seedplex.model.AccountId;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.Future;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;

/** A producer such as a user would write. It is idempotent, and retries through any outage. */
final class EventProducer implements AutoCloseable {
  static final int EDGE_PARTITIONS = 3;

  private static final int BURSTS = 50;

  private final KafkaClients clients;
  private final Producer<byte[], byte[]> producer;
  private final Queue<Future<?>> unacknowledged = new ConcurrentLinkedQueue<>();

  EventProducer(KafkaClients clients) {
    this.clients = clients;
    producer =
        clients.producer(
            Map.of(
                ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, Integer.MAX_VALUE,
                ProducerConfig.MAX_BLOCK_MS_CONFIG, Integer.MAX_VALUE));
    // Metadata is fetched now, because during an outage a first send to a topic would block.
    clients.topics().inputs().forEach(producer::partitionsFor);
  }

  void send(Topic topic, Object value) {
    send(topic, 0, value);
  }

  /** Spreads the steps over some time, in the background. */
  CompletableFuture<?> stream(Activity activity, Duration time) {
    return CompletableFuture.runAsync(
        () -> {
          for (int burst = 0; burst < BURSTS; burst++) {
            send(activity.part(burst, BURSTS));
            Threads.pause(time.dividedBy(BURSTS));
          }
        },
        work -> Threads.named("events").newThread(work).start());
  }

  /** Returns once Kafka has all that was sent. */
  void awaitAcknowledgements() {
    while (!unacknowledged.isEmpty()) {
      clients.await(unacknowledged.remove());
    }
  }

  private void send(Activity burst) {
    Map<Integer, List<Object>> byPartition = new TreeMap<>();
    for (Activity.Step step : burst.steps()) {
      Activity.Edge edge = step.edge();
      // One edge's events share a partition, and so keep their order.
      int partition = Math.floorMod(edge.source().hashCode(), EDGE_PARTITIONS);
      List<Object> events = byPartition.computeIfAbsent(partition, none -> new ArrayList<>());
      events.add(
          Json.MAPPER.<ObjectNode>valueToTree(edge).put("op", step.removes() ? "remove" : "add"));
      if (events.size() == 100) {
        send(Topic.EDGES, partition, byPartition.remove(partition));
      }
      if (step.links()) {
        send(
            Topic.OVERLAPS,
            Map.of(
                "a",
                new AccountId(edge.layer(), edge.source()),
                "b",
                new AccountId("crm", step.crmId())));
      }
    }
    byPartition.forEach((partition, events) -> send(Topic.EDGES, partition, events));
  }

  private void send(Topic topic, int partition, Object value) {
    unacknowledged.add(
        producer.send(
            new ProducerRecord<>(
                clients.topics().name(topic), partition, null, Json.write(value))));
  }

  @Override
  public void close() {
    producer.close(Duration.ZERO);
  }
}
