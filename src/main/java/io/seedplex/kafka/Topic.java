package io.seedplex.kafka;

import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.common.config.TopicConfig;

/**
 * Every topic, by its name after the prefix. A day's bound on segments and on compaction is what
 * lets the docs say when an erased id has left each.
 */
public enum Topic {
  LAYERS("layers", Kind.INPUT),
  EDGES("edges", Kind.INPUT),
  OVERLAPS("overlaps", Kind.INPUT),
  ACCOUNTS("accounts", Kind.INPUT),
  /** Events of any type, in one order. The HTTP routes write here. */
  EVENTS("events", Kind.INPUT),
  COMMANDS("commands", Kind.INPUT),
  SEEDS("seeds", Kind.COMPACTED),
  JOBS("jobs", Kind.COMPACTED),
  DEAD_LETTERS("dead-letters", Kind.QUEUE),
  /** Checked events, packed, in the one order in which the coordinator applies them. */
  LOG("log", Kind.QUEUE),
  /** From the coordinator to a layer's owner, in transactions. */
  WORK("work", Kind.QUEUE),
  /** Questions to a layer's owner, outside transactions. */
  CALLS("calls", Kind.TRANSIENT),
  /** Answers and requests to the coordinator, outside transactions. */
  INBOX("inbox", Kind.TRANSIENT),
  EXPORTS("exports", Kind.TRANSIENT),
  /** What the HTTP routes answer from. */
  STATUS("status", Kind.COMPACTED),
  // Kafka Streams names a changelog after the application and the store.
  INTAKE_STORE("service-intake-changelog", Kind.COMPACTED),
  COORDINATOR_STORE("service-coordinator-changelog", Kind.COMPACTED),
  LAYER_STORE("service-layers-changelog", Kind.COMPACTED);

  /** How long a compacted topic remembers that a key was deleted. */
  public static final Duration TOMBSTONE_RETENTION = Duration.ofDays(7);

  private final String suffix;
  private final Kind kind;

  private enum Kind {
    INPUT,
    QUEUE,
    TRANSIENT,
    COMPACTED
  }

  Topic(String suffix, Kind kind) {
    this.suffix = suffix;
    this.kind = kind;
  }

  String suffix() {
    return suffix;
  }

  public boolean isInput() {
    return kind == Kind.INPUT;
  }

  boolean isCompacted() {
    return kind == Kind.COMPACTED;
  }

  /** The settings of a new topic. */
  public Map<String, String> config() {
    Map<String, String> config = new TreeMap<>();
    config.put(TopicConfig.CLEANUP_POLICY_CONFIG, isCompacted() ? "compact" : "delete");
    config.put(TopicConfig.MAX_MESSAGE_BYTES_CONFIG, String.valueOf(TopicNames.MAX_RECORD_BYTES));
    config.put(
        TopicConfig.SEGMENT_MS_CONFIG,
        millis(kind == Kind.TRANSIENT ? Duration.ofHours(1) : Duration.ofDays(1)));
    if (isCompacted()) {
      config.put(TopicConfig.MAX_COMPACTION_LAG_MS_CONFIG, millis(Duration.ofDays(1)));
      config.put(TopicConfig.DELETE_RETENTION_MS_CONFIG, millis(TOMBSTONE_RETENTION));
      config.put(TopicConfig.SEGMENT_BYTES_CONFIG, String.valueOf(64 << 20));
    } else {
      config.put(
          TopicConfig.RETENTION_MS_CONFIG,
          millis(kind == Kind.TRANSIENT ? Duration.ofHours(1) : Duration.ofDays(7)));
    }
    if (this == INTAKE_STORE) {
      // Its records inherit the inputs' timestamps, and a broker refuses those that are an hour
      // ahead.
      config.put(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, "LogAppendTime");
    }
    return config;
  }

  private static String millis(Duration duration) {
    return String.valueOf(duration.toMillis());
  }
}
