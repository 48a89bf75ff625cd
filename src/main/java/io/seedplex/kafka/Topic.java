package io.seedplex.kafka;

import java.time.Duration;
import java.util.Map;
import java.util.TreeMap;
import org.apache.kafka.common.config.TopicConfig;

/**
 * The service's topics, each with its name after the prefix and its configuration. Every topic
 * starts a new segment at least once a day, and a compacted one is compacted within a day. That
 * bounds how long an erased id stays on the brokers, as the manual promises.
 */
public enum Topic {
  LAYERS("layers", Kind.INPUT),
  EDGES("edges", Kind.INPUT),
  OVERLAPS("overlaps", Kind.INPUT),
  ACCOUNTS("accounts", Kind.INPUT),
  /**
   * Holds adoption events. It is the only topic that may be missing, because an installation from
   * release 1.0.0 does not have it.
   */
  ADOPTIONS("adoptions", Kind.INPUT),
  /** Holds events of any type in one order. The HTTP routes write here. */
  EVENTS("events", Kind.INPUT),
  COMMANDS("commands", Kind.INPUT),
  SEEDS("seeds", Kind.COMPACTED),
  JOBS("jobs", Kind.COMPACTED),
  DEAD_LETTERS("dead-letters", Kind.QUEUE),
  /** Holds batches of validated events, in the order in which the coordinator applies them. */
  LOG("log", Kind.QUEUE),
  /** Holds the coordinator's transactional messages to the layers' owners. */
  WORK("work", Kind.QUEUE),
  /** Holds a running job's calls to the layers' owners, which are sent outside transactions. */
  CALLS("calls", Kind.TRANSIENT),
  /** Holds replies and requests to the coordinator, which are sent outside transactions. */
  INBOX("inbox", Kind.TRANSIENT),
  /** Holds the multiplex on its way to {@code seedplex export}. */
  EXPORTS("exports", Kind.TRANSIENT),
  /** Holds the jobs, results, layers and campaigns from which the HTTP routes answer. */
  STATUS("status", Kind.COMPACTED),
  // These three are the stores' changelogs. Kafka Streams names a changelog after the application
  // and the store, so the names here must follow that pattern.
  INTAKE_STORE("service-intake-changelog", Kind.COMPACTED),
  COORDINATOR_STORE("service-coordinator-changelog", Kind.COMPACTED),
  LAYER_STORE("service-layers-changelog", Kind.COMPACTED);

  /** How long a compacted topic keeps the tombstone of a deleted key. */
  public static final Duration TOMBSTONE_RETENTION = Duration.ofDays(7);

  private final String suffix;
  private final Kind kind;

  /** Input topics and queues keep their records for a week, and transient topics for an hour. */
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

  public String suffix() {
    return suffix;
  }

  public boolean isInput() {
    return kind == Kind.INPUT;
  }

  boolean isCompacted() {
    return kind == Kind.COMPACTED;
  }

  /** Returns the configuration with which the topic is created. */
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
      // This changelog's records would inherit the input's timestamps, and a broker refuses a
      // timestamp that is over an hour ahead of its clock. So the broker sets the timestamps.
      config.put(TopicConfig.MESSAGE_TIMESTAMP_TYPE_CONFIG, "LogAppendTime");
    }
    return config;
  }

  private static String millis(Duration duration) {
    return String.valueOf(duration.toMillis());
  }
}
