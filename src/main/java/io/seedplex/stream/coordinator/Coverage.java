package io.seedplex.stream.coordinator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.seedplex.events.Json;
import io.seedplex.stream.instance.Origin;
import io.seedplex.stream.store.Ledger;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.kafka.common.TopicPartition;

/** How far into the input the coordinator has come, and how often the graph has changed. */
final class Coverage {
  private static final String OFFSET = "covered/";
  private static final String GENERATION = "generation";
  private static final String INHERITED = "inherited/";

  private final Ledger ledger;
  private final Map<TopicPartition, Long> next = new ConcurrentHashMap<>();
  private final Set<String> inherited = new HashSet<>();
  private long generation;

  Coverage(Ledger ledger) {
    this.ledger = ledger;
    ledger.forEach(OFFSET, (key, json) -> note(Json.read(json, Origin.class)));
    ledger.forEach(INHERITED, (key, nothing) -> inherited.add(key));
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

  /** Whether this inherited pack is new. Its key stays for good: at most one for each takeover. */
  boolean admitsOnce(byte[] packKey) {
    String key = new String(packKey, UTF_8);
    if (!inherited.add(key)) {
      return false;
    }
    ledger.put(INHERITED + key, new byte[0]);
    return true;
  }

  void nextGeneration() {
    ledger.putJson(GENERATION, ++generation);
  }

  private void note(Origin record) {
    next.put(new TopicPartition(record.topic(), record.partition()), record.offset() + 1);
  }
}
