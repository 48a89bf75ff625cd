package io.seedplex.stream.metrics;

import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.Meter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import io.micrometer.core.instrument.binder.kafka.KafkaStreamsMetrics;
import io.micrometer.core.instrument.composite.CompositeMeterRegistry;
import io.micrometer.core.instrument.config.MeterFilter;
import io.seedplex.kafka.Topic;
import io.seedplex.kafka.TopicNames;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.kafka.streams.KafkaStreams;

/**
 * The meters that come from Kafka Streams' own metrics: the lag of each stage, and a few of the
 * thousands that Micrometer's binder offers. The thread that serves a scrape reads them, and the
 * binder's own thread looks for new stream threads once a minute.
 */
public final class KafkaStreamsMeters implements AutoCloseable {
  /**
   * Each of these has one series per instance or per stream thread, and none per task or partition.
   */
  private static final Set<String> ALLOWED =
      Set.of(
          "kafka.stream.alive.stream.threads",
          "kafka.stream.failed.stream.threads",
          "kafka.stream.thread.process.total",
          "kafka.stream.thread.process.ratio",
          "kafka.stream.thread.commit.total",
          "kafka.stream.thread.commit.latency.max",
          "kafka.consumer.coordinator.rebalance.total");

  private static final Pattern THREAD_NUMBER = Pattern.compile("-StreamThread-(\\d+)");

  /**
   * The filter that the registry needs before it gets any meter. Kafka labels these meters with ids
   * that hold a random UUID. The filter keeps only the stream thread's number, which Kafka Streams
   * reuses when it replaces a thread.
   */
  public static final MeterFilter BOUNDED_LABELS =
      new MeterFilter() {
        @Override
        public Meter.Id map(Meter.Id id) {
          return ALLOWED.contains(id.getName()) ? id.replaceTags(threadNumber(id)) : id;
        }
      };

  private final KafkaStreams streams;
  private final KafkaStreamsMetrics binder;

  public KafkaStreamsMeters(KafkaStreams streams, TopicNames topics, MeterRegistry registry) {
    this.streams = streams;
    // The binder finds its meters again by their original labels, so it gets a registry of its own.
    CompositeMeterRegistry allowed = new CompositeMeterRegistry().add(registry);
    allowed.config().meterFilter(MeterFilter.denyUnless(id -> ALLOWED.contains(id.getName())));
    binder = new KafkaStreamsMetrics(streams);
    binder.bindTo(allowed);
    addLagGauge(registry, "input", topics.inputs());
    addLagGauge(registry, "log", List.of(topics.name(Topic.LOG)));
    addLagGauge(registry, "work", List.of(topics.name(Topic.WORK)));
  }

  private static List<Tag> threadNumber(Meter.Id id) {
    return id.getTags().stream()
        .flatMap(tag -> THREAD_NUMBER.matcher(tag.getValue()).results())
        .map(match -> Tag.of("thread", match.group(1)))
        .toList();
  }

  private void addLagGauge(MeterRegistry registry, String stage, List<String> topics) {
    Gauge.builder("seedplex.lag", () -> lag(topics))
        .description("Records that wait for this instance")
        .baseUnit("records")
        .tag("stage", stage)
        .register(registry);
  }

  private double lag(List<String> topics) {
    return streams.metrics().values().stream()
        .filter(metric -> metric.metricName().name().equals("records-lag"))
        .filter(metric -> topics.contains(metric.metricName().tags().getOrDefault("topic", "")))
        .mapToDouble(metric -> metric.metricValue() instanceof Double lag && !lag.isNaN() ? lag : 0)
        .sum();
  }

  @Override
  public void close() {
    binder.close();
  }
}
