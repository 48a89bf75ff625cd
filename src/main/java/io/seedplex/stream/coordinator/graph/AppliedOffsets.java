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

/** How far into the input the coordinator has come, and how often the graph has changed. */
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
        (series, json) -> readPositions.put(Long.valueOf(series), Json.read(json, Long.class)));
    generation = requireNonNullElse(store.json(GENERATION, Long.class), 0L);
  }

  /** The offset after the last record that has been applied. Any thread may ask. */
  public long next(TopicPartition partition) {
    return next.getOrDefault(partition, 0L);
  }

  /** The same for all partitions so far, by topic and partition. */
  public Map<String, Map<Integer, Long>> offsets() {
    Map<String, Map<Integer, Long>> offsets = new TreeMap<>();
    next.forEach(
        (partition, offset) ->
            offsets
                .computeIfAbsent(partition.topic(), topic -> new TreeMap<>())
                .put(partition.partition(), offset));
    return offsets;
  }

  /** While this stays the same, no event has been applied. */
  public long generation() {
    return generation;
  }

  void markApplied(RecordPosition record) {
    remember(record);
    store.putJson(OFFSET + record.topic() + "/" + record.partition(), record);
  }

  @Override
  public long readPosition(long series) {
    return readPositions.getOrDefault(series, 0L);
  }

  /** It stays for good: at most one for each start of an intake task. */
  @Override
  public void readPosition(long series, long position) {
    readPositions.put(series, position);
    store.putJson(READ_POSITION + series, position);
  }

  void nextGeneration() {
    store.putJson(GENERATION, ++generation);
  }

  private void remember(RecordPosition record) {
    next.put(new TopicPartition(record.topic(), record.partition()), record.offset() + 1);
  }
}
