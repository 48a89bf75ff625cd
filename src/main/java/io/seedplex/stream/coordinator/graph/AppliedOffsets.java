package io.seedplex.stream.coordinator.graph;

import static java.util.Objects.requireNonNullElse;

import io.seedplex.events.Json;
import io.seedplex.stream.batch.EventBatch;
import io.seedplex.stream.batch.RecordPosition;
import io.seedplex.stream.store.VersionedStore;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.TopicPartition;

/**
 * The coordinator's durable progress: the last applied offset of each input partition, how far it
 * has read each intake task's batches of events, and the graph's {@link #generation}. Only the
 * stream thread uses it, except for {@link #next}.
 */
public final class AppliedOffsets implements EventBatch.ReadPositions {
  private static final String OFFSET = "covered/";
  private static final String GENERATION = "generation";
  private static final String READ_POSITION = "bookmark/";

  private final VersionedStore store;
  private final Map<TopicPartition, Long> next = new ConcurrentHashMap<>();
  private final Map<Long, Long> readPositions = new HashMap<>();
  private long generation;

  public AppliedOffsets(VersionedStore store) {
    this.store = store;
    store.forEach(OFFSET, (key, json) -> remember(Json.read(json, RecordPosition.class)));
    store.forEach(
        READ_POSITION,
        (writerId, json) -> readPositions.put(Long.valueOf(writerId), Json.read(json, Long.class)));
    generation = requireNonNullElse(store.json(GENERATION, Long.class), 0L);
  }

  /** Returns the offset after the last record that has been applied. Any thread may call it. */
  public long next(TopicPartition partition) {
    return next.getOrDefault(partition, 0L);
  }

  /** Returns {@link #next} for every partition that has had a record, by topic and partition. */
  public Map<String, Map<Integer, Long>> offsets() {
    Map<String, Map<Integer, Long>> offsets = new TreeMap<>();
    next.forEach(
        (partition, offset) ->
            offsets
                .computeIfAbsent(partition.topic(), topic -> new TreeMap<>())
                .put(partition.partition(), offset));
    return offsets;
  }

  /**
   * Returns the graph's version number. It rises with each batch of events that changes anything
   * other than the adoptions.
   */
  public long generation() {
    return generation;
  }

  void markApplied(RecordPosition record) {
    remember(record);
    store.putJson(OFFSET + record.topic() + "/" + record.partition(), record);
  }

  @Override
  public long readPosition(long writerId) {
    return readPositions.getOrDefault(writerId, 0L);
  }

  /**
   * Stored positions are never deleted. They stay few, because there is at most one for each start
   * of an intake task.
   */
  @Override
  public void setReadPosition(long writerId, long position) {
    readPositions.put(writerId, position);
    store.putJson(READ_POSITION + writerId, position);
  }

  void nextGeneration() {
    store.putJson(GENERATION, ++generation);
  }

  private void remember(RecordPosition record) {
    next.put(new TopicPartition(record.topic(), record.partition()), record.offset() + 1);
  }
}
