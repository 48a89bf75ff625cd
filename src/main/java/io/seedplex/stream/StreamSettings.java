package io.seedplex.stream;

import io.seedplex.kafka.KafkaClients;
import io.seedplex.kafka.Topic;
import io.seedplex.settings.Keys;
import io.seedplex.settings.Settings;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.streams.StreamsConfig;

/** The configuration of Kafka Streams. */
final class StreamSettings {
  /**
   * Long enough for the slowest step on a busy machine. A dead instance holds readers up this long.
   */
  private static final int TRANSACTION_TIMEOUT_MILLIS = 15_000;

  private static final int FETCH_BYTES = 4 << 20;

  private StreamSettings() {}

  static StreamsConfig of(
      KafkaClients clients, String instance, Path stateDir, RocksDbMemory memory) {
    Settings settings = clients.settings();
    Map<String, Object> config = tuning(settings);
    config.putAll(clients.commonConfig());
    // What follows is what the guarantees rest on, so the operator's Kafka settings cannot undo it.
    // A handler that goes on after a failure would commit the half of a record that was done.
    config.keySet().removeIf(key -> key.endsWith(".exception.handler"));
    config.put(StreamsConfig.APPLICATION_ID_CONFIG, clients.topics().application());
    config.put(StreamsConfig.PROCESSING_GUARANTEE_CONFIG, StreamsConfig.EXACTLY_ONCE_V2);
    config.put(StreamsConfig.STATE_DIR_CONFIG, stateDir.toString());
    config.put(StreamsConfig.mainConsumerPrefix(ConsumerConfig.GROUP_INSTANCE_ID_CONFIG), instance);
    config.put(
        StreamsConfig.mainConsumerPrefix(ConsumerConfig.AUTO_OFFSET_RESET_CONFIG), "earliest");
    config.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, RocksDbMemory.Setter.class);
    config.put(RocksDbMemory.KEY, memory);
    // State older than the changelogs' tombstones would bring deleted records back.
    config.put(
        StreamsConfig.STATE_CLEANUP_DIR_MAX_AGE_MS_CONFIG,
        Topic.TOMBSTONE_RETENTION.minusDays(1).toMillis());
    return new StreamsConfig(config);
  }

  private static Map<String, Object> tuning(Settings settings) {
    int failover = (int) Math.min(Integer.MAX_VALUE, settings.get(Keys.FAILOVER).toMillis());
    Map<String, Object> config = new HashMap<>();
    config.put(StreamsConfig.NUM_STREAM_THREADS_CONFIG, settings.get(Keys.STREAM_THREADS));
    config.put(StreamsConfig.NUM_STANDBY_REPLICAS_CONFIG, settings.get(Keys.STANDBY_REPLICAS));
    config.put(ConsumerConfig.SESSION_TIMEOUT_MS_CONFIG, failover);
    config.put(ConsumerConfig.HEARTBEAT_INTERVAL_MS_CONFIG, failover / 10);
    config.put(ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, TRANSACTION_TIMEOUT_MILLIS);
    // A broker outage is waited out, however long.
    config.put(StreamsConfig.TASK_TIMEOUT_MS_CONFIG, Duration.ofDays(365).toMillis());
    // A changelog record is a chunk of up to half a megabyte, so a few of them are a large lag.
    config.put(StreamsConfig.ACCEPTABLE_RECOVERY_LAG_CONFIG, 500);
    config.put(StreamsConfig.MAX_WARMUP_REPLICAS_CONFIG, 16);
    config.put(StreamsConfig.PROBING_REBALANCE_INTERVAL_MS_CONFIG, 60_000);
    // No order across topics is promised. Waiting for one would hold requests up behind a backlog,
    // and Kafka's check for it costs twice as much as all the rest of a record.
    config.put(StreamsConfig.MAX_TASK_IDLE_MS_CONFIG, StreamsConfig.MAX_TASK_IDLE_MS_DISABLED);
    config.put(StreamsConfig.POLL_MS_CONFIG, 25);
    config.put(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 100);
    config.put(ConsumerConfig.FETCH_MAX_BYTES_CONFIG, FETCH_BYTES);
    // The thread stands still for each fetch and each commit, so they are few. Jobs commit at once.
    config.put(ConsumerConfig.MAX_PARTITION_FETCH_BYTES_CONFIG, FETCH_BYTES);
    config.put(StreamsConfig.COMMIT_INTERVAL_MS_CONFIG, 250);
    config.put(ProducerConfig.COMPRESSION_TYPE_CONFIG, "lz4");
    config.put(ProducerConfig.LINGER_MS_CONFIG, 5);
    // A transaction's first write is often turned back while the one before completes. Any sent
    // behind it would be out of order, and each would be an error in the broker's log.
    config.put(ProducerConfig.MAX_IN_FLIGHT_REQUESTS_PER_CONNECTION, 1);
    config.put(ProducerConfig.BUFFER_MEMORY_CONFIG, 16 << 20);
    return config;
  }
}
