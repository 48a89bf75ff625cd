package io.seedplex.settings;

import io.seedplex.events.Campaign;
import io.seedplex.model.InputException;
import io.seedplex.model.Keyword;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;

/** Every setting. */
public final class Keys {
  /** Keys under this prefix go, without it, to every Kafka client. */
  public static final String KAFKA_PREFIX = "seedplex.kafka.";

  public static final Setting<String> CONFIG =
      Setting.text("seedplex.config", "", "A properties file of settings.");
  public static final Setting<String> BOOTSTRAP_SERVERS =
      Setting.text(
          "seedplex.bootstrap-servers",
          "",
          "The Kafka brokers. Without them, `serve` starts one of its own.");
  public static final Setting<Integer> KAFKA_PORT =
      Setting.count(
          "seedplex.kafka-port",
          9092,
          0,
          65_535,
          "The embedded broker's port on 127.0.0.1. 0 takes a free one.");
  public static final Setting<String> DATA_DIR =
      Setting.text(
          "seedplex.data-dir",
          "seedplex-data",
          "Holds the state stores, and the embedded broker's data.");
  public static final Setting<String> INSTANCE =
      new Setting<>(
          "seedplex.instance",
          "",
          (key, text) -> text.isEmpty() ? text : kafkaName(key, text),
          "This instance's name, which must be its own and should outlast restarts. By default, the host's name and the port, or `local` with the embedded broker.");

  public static final Setting<String> HOST =
      Setting.text(
          "seedplex.host",
          "127.0.0.1",
          "The address that HTTP binds to. Any but loopback needs the admin token.");
  public static final Setting<Integer> PORT =
      Setting.count("seedplex.port", 8080, 0, 65_535, "The HTTP port. 0 takes a free one.");
  public static final Setting<String> ADMIN_TOKEN =
      Setting.text("seedplex.admin.token", "", "The bearer token for every route.");
  public static final Setting<String> READ_TOKEN =
      Setting.text(
          "seedplex.read.token",
          "",
          "A bearer token for GET routes alone. It needs the admin token beside it.");
  public static final Setting<Boolean> INSECURE =
      Setting.flag("seedplex.admin.insecure", false, "Allows any address without a token.");

  public static final Setting<String> PREFIX =
      new Setting<>(
          "seedplex.prefix",
          "seedplex.",
          Keys::kafkaName,
          "Starts the name of every topic, group and transactional id.");
  public static final Setting<Boolean> CREATE_TOPICS =
      Setting.flag("seedplex.topics.create", true, "Whether missing topics are created.");
  public static final Setting<List<String>> EDGE_TOPICS =
      new Setting<>(
          "seedplex.topics.edges",
          "",
          Keys::topics,
          "Further topics of edge events, by their full names, separated by commas.");
  public static final Setting<Integer> EDGE_PARTITIONS =
      Setting.count(
          "seedplex.topics.edge-partitions",
          1,
          1,
          1024,
          "Partitions of a new topic of edge events.");
  public static final Setting<Integer> WORK_PARTITIONS =
      Setting.count(
          "seedplex.topics.work-partitions",
          12,
          1,
          1024,
          "Partitions of a new work topic: the most instances that can hold layers.");
  public static final Setting<Integer> REPLICAS =
      Setting.count(
          "seedplex.topics.replicas",
          0,
          0,
          32,
          "Copies of each new topic. 0 is three, or as many as there are brokers.");

  public static final Setting<Integer> STREAM_THREADS =
      Setting.count("seedplex.stream.threads", 1, 1, 256, "Threads that read events.");
  public static final Setting<Integer> STANDBY_REPLICAS =
      Setting.count(
          "seedplex.stream.standby-replicas",
          0,
          0,
          16,
          "Further instances that keep a copy of each store, for quicker failover.");
  public static final Setting<Duration> FAILOVER =
      Setting.span(
          "seedplex.stream.failover",
          "10s",
          "How long an instance may be silent before others take its layers. By default, brokers allow 6s to 30m.");
  public static final Setting<Integer> STORE_MEMORY =
      Setting.count(
          "seedplex.store.memory-mb",
          96,
          16,
          1 << 20,
          "Memory outside the heap for RocksDB's caches and write buffers, over all stores.");
  public static final Setting<Duration> PURGE_DELAY =
      Setting.span(
          "seedplex.store.purge-delay",
          "10m",
          "The longest that erased ids and expired edges wait before a layer is stored without them.");
  public static final Setting<Integer> ID_WINDOW =
      Setting.count(
          "seedplex.events.id-window",
          1_000_000,
          1,
          500_000_000,
          "How many of the latest event ids are remembered. Each takes up to 24 bytes of heap.");

  public static final Setting<Long> ISF_MAX_EDGES =
      new Setting<>(
          "seedplex.isf.max-edges",
          "50000000",
          (key, text) -> Setting.whole(key, text, 0, Long.MAX_VALUE),
          "The most stored edges that a job may gather on one instance. Above it, `auto` runs KSN.");
  public static final Setting<Integer> THREADS =
      Setting.count(
          "seedplex.threads", 0, 0, 4096, "Threads that sample. 0 is one for each processor.");
  public static final Setting<Integer> QUEUE_SIZE =
      Setting.count("seedplex.jobs.queue-size", 100, 1, 10_000, "The most jobs that may wait.");
  public static final Setting<Duration> TIME_LIMIT =
      Setting.span("seedplex.jobs.time-limit", "1h", "How long a job may run before it fails.");
  public static final Setting<Duration> RETENTION =
      Setting.span("seedplex.jobs.retention", "7d", "How long a finished job is kept.");
  public static final Setting<Integer> RETAINED_JOBS =
      Setting.count(
          "seedplex.jobs.retained", 1000, 1, 100_000, "The most finished jobs that are kept.");
  public static final Setting<List<Campaign>> CAMPAIGNS =
      new Setting<>(
          "seedplex.campaigns",
          "{}",
          Campaign::parseAll,
          "Standing campaigns: a JSON object with a campaign under each name.");

  public static final Setting<LogLevel> LOG_LEVEL =
      new Setting<>(
          "seedplex.log.level",
          "info",
          (key, text) -> Keyword.parse(LogLevel.class, key, text),
          "One of `off`, `error`, `warn`, `info` and `debug`. At `debug`, Kafka's clients speak too.");
  public static final Setting<LogFormat> LOG_FORMAT =
      new Setting<>(
          "seedplex.log.format",
          "text",
          (key, text) -> Keyword.parse(LogFormat.class, key, text),
          "`text`, or `json` for one object on each line.");

  public static final List<Setting<?>> ALL =
      List.of(
          CONFIG,
          BOOTSTRAP_SERVERS,
          KAFKA_PORT,
          DATA_DIR,
          INSTANCE,
          HOST,
          PORT,
          ADMIN_TOKEN,
          READ_TOKEN,
          INSECURE,
          PREFIX,
          CREATE_TOPICS,
          EDGE_TOPICS,
          EDGE_PARTITIONS,
          WORK_PARTITIONS,
          REPLICAS,
          STREAM_THREADS,
          STANDBY_REPLICAS,
          FAILOVER,
          STORE_MEMORY,
          PURGE_DELAY,
          ID_WINDOW,
          ISF_MAX_EDGES,
          THREADS,
          QUEUE_SIZE,
          TIME_LIMIT,
          RETENTION,
          RETAINED_JOBS,
          CAMPAIGNS,
          LOG_LEVEL,
          LOG_FORMAT);

  /** How much is logged. */
  public enum LogLevel implements Keyword {
    OFF,
    ERROR,
    WARN,
    INFO,
    DEBUG
  }

  /** How a line of the log is written. */
  public enum LogFormat implements Keyword {
    TEXT,
    JSON
  }

  private Keys() {}

  /** Text that Kafka allows in the name of a topic or of a member of a group. */
  private static String kafkaName(String key, String text) {
    if (!text.matches("[A-Za-z0-9._-]{1,200}")) {
      throw new InputException(
          key
              + " may hold only up to 200 letters, digits, '.', '_' and '-', not "
              + InputException.quote(text));
    }
    return text;
  }

  private static List<String> topics(String key, String text) {
    return Arrays.stream(text.split(","))
        .map(String::strip)
        .filter(name -> !name.isEmpty())
        .map(name -> kafkaName(key, name))
        .distinct()
        .toList();
  }
}
