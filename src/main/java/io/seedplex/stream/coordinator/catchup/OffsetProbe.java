package io.seedplex.stream.coordinator.catchup;

import io.seedplex.kafka.Topic;
import java.util.Collection;
import java.util.Map;
import org.apache.kafka.common.TopicPartition;

/**
 * Looks at the input topics from outside the stream. Its methods block, and any thread may call
 * them.
 */
public interface OffsetProbe {
  /** The end of each partition of these inputs, with open transactions counted in. */
  Map<TopicPartition, Long> endOffsets(Collection<Topic> topics);

  /** Takes a brief look at the committed records from {@code from} up to {@code end}. */
  Scan scan(TopicPartition partition, long from, long end);

  /**
   * What a look found.
   *
   * @param lastRecord the offset of the last committed record seen, or -1
   * @param position how far the look came
   */
  record Scan(long lastRecord, long position) {}
}
