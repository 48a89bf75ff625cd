package io.seedplex.stream;

import static org.assertj.core.api.Assertions.assertThat;

import io.seedplex.service.TestHttpClient;
import io.seedplex.service.TestInstallation;
import io.seedplex.settings.Keys;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class KafkaStreamsMetersIT {
  private static final String PROCESSED = "kafka_stream_thread_process_total";

  @Test
  void aScrapeHasTheAllowedMetersOnceForEachStreamThreadAndWithNoOtherLabel(@TempDir Path folder) {
    try (TestInstallation install =
        new TestInstallation(folder, Map.of(Keys.STREAM_THREADS.key(), "2"))) {
      TestHttpClient http = install.start("one");
      http.events("{\"type\":\"edge\",\"layer\":\"x\",\"source\":\"a\",\"target\":\"b\"}");
      http.recompute("{\"seedCount\":1}");

      Map<String, Double> series =
          http.get("/prometheus")
              .body()
              .lines()
              .filter(line -> line.startsWith("kafka_"))
              .map(line -> line.split(" "))
              .collect(Collectors.toMap(cells -> cells[0], cells -> Double.valueOf(cells[1])));

      Stream<String> perInstance =
          Stream.of(
              "kafka_stream_alive_stream_threads", "kafka_stream_failed_stream_threads_total");
      Stream<String> perThread =
          Stream.of(
                  PROCESSED,
                  "kafka_stream_thread_process_ratio",
                  "kafka_stream_thread_commit_total",
                  "kafka_stream_thread_commit_latency_max",
                  "kafka_consumer_coordinator_rebalance_total")
              .flatMap(name -> Stream.of(ofThread(name, 1), ofThread(name, 2)));
      assertThat(series)
          .containsOnlyKeys(Stream.concat(perInstance, perThread).toList())
          .containsEntry("kafka_stream_alive_stream_threads", 2.0)
          .containsEntry("kafka_stream_failed_stream_threads_total", 0.0);
      assertThat(series.get(ofThread(PROCESSED, 1)) + series.get(ofThread(PROCESSED, 2)))
          .isPositive();
    }
  }

  private static String ofThread(String name, int thread) {
    return name + "{thread=\"" + thread + "\"}";
  }
}
