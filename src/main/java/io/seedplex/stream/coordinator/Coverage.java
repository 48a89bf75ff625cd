package io.seedplex.stream.coordinator;

import static java.util.Objects.requireNonNullElse;

import io.seedplex.events.Json;
import io.seedplex.stream.instance.Origin;
import io.seedplex.stream.store.Ledger;
import io.seedplex.stream.store.Pack;
import java.util.HashMap;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.TopicPartition;

/** How far into the input the coordinator has come, and how often the graph has changed. */
final class Coverage implements Pack.Bookmarks {
  private static final String OFFSET = "covered/";
  private static final String GENERATION = "generation";
  private static final String BOOKMARK = "bookmark/";

  private final Ledger ledger;
  private final Map<TopicPartition, Long> next = new ConcurrentHashMap<>();
  private final Map<Long, Long> bookmarks = new HashMap<>();
  private long generation;

  Coverage(Ledger ledger) {
    this.ledger = ledger;
    ledger.forEach(OFFSET, (key, json) -> note(Json.read(json, Origin.class)));
    ledger.forEach(
        BOOKMARK,
        (series, json) -> bookmarks.put(Long.valueOf(series), Json.read(json, Long.class)));
    generation = requireNonNullElse(ledger.json(GENERATION, Long.class), 0L);
  }

  /** The offset after the last record that has been applied. Any thread may ask. */
  long next(TopicPartition partition) {
    return next.getOrDefault(partition, 0L);
  }

  /** The same for all partitions so far, by topic and partition. */
  Map<String, Map<Integer, Long>> offsets() {
    Map<String, Map<Integer, Long>> offsets = new TreeMap<>();
    next.forEach(
        (partition, offset) ->
            offsets
                .computeIfAbsent(partition.topic(), topic -> new TreeMap<>())
                .put(partition.partition(), offset));
    return offsets;
  }

  /** While this stays the same, no event has been applied. */
  long generation() {
    return generation;
  }

  void cover(Origin record) {
    note(record);
    ledger.putJson(OFFSET + record.topic() + "/" + record.partition(), record);
  }

  @Override
  public long bookmark(long series) {
    return bookmarks.getOrDefault(series, 0L);
  }

  /** It stays for good: at most one for each start of an intake task. */
  @Override
  public void bookmark(long series, long position) {
    bookmarks.put(series, position);
    ledger.putJson(BOOKMARK + series, position);
  }

  void nextGeneration() {
    ledger.putJson(GENERATION, ++generation);
  }

  private void note(Origin record) {
    next.put(new TopicPartition(record.topic(), record.partition()), record.offset() + 1);
  }
}
