package io.seedplex.stream.coordinator.catchup;

import io.seedplex.kafka.Topic;
import java.util.Collection;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;

/**
 * A reader of the input topics' offsets from outside Kafka Streams. Its methods block, and any
 * thread may call them.
 */
public interface OffsetProbe {
  /** Returns the end offset of each partition of these topics, counting open transactions too. */
  Map<TopicPartition, Long> endOffsets(Collection<Topic> topics);

  /**
   * Polls once for the committed records from {@code from} up to, but not including, {@code end}.
   */
  Scan scan(TopicPartition partition, long from, long end);

  /**
   * The result of one poll.
   *
   * @param lastRecord the offset of the last committed record that it found, or -1
   * @param position the offset up to which it has read
   */
  record Scan(long lastRecord, long position) {}
}
