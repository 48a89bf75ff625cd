package io.seedplex.benchmark;

import io.seedplex.kafka.Threads;
import io.seedplex.kafka.Topic;
import io.seedplex.service.TestHttpClient;
import io.seedplex.service.TestInstallation;
import io.seedplex.settings.Keys;
import java.io.File;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.LongSummaryStatistics;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Option;

@CommandLine.Command(
    name = "soak",
    description =
        "Measure the heap and the state directory over ten expiry windows, under a steady stream of new accounts.")
final class SoakBenchmark implements Callable<Integer> {
  private static final int WINDOWS = 10;

  @Option(names = "--window", paramLabel = "SECONDS")
  int window = 20;

  @Option(
      names = "--rate",
      paramLabel = "EDGES",
      description = "Edges a second, each with two new accounts and an event id.")
  int rate = 10_000;

  @Override
  public Integer call() throws IOException {
    try (ScratchFolder scratch = new ScratchFolder();
        TestInstallation install =
            new TestInstallation(
                scratch.path(), Map.of(Keys.ID_WINDOW.key(), String.valueOf(rate * window)))) {
      TestHttpClient http = install.start("one");
      http.put("/admin/layers/x", "{\"expireAfter\":\"" + window + "s\"}");
      BenchmarkCommand.header(
          "window", "edges sent", "edges held", "heap after GC", "state directory, least to most");
      Instant start = Instant.now();
      LongSummaryStatistics disk = new LongSummaryStatistics();
      for (int second = 1; second <= WINDOWS * window; second++) {
        send(install);
        Threads.pause(
            Duration.ofMillis(
                Math.max(
                    0, Duration.between(Instant.now(), start.plusSeconds(second)).toMillis())));
        disk.accept(stateBytes(scratch.path().toFile(), false) >> 20);
        if (second % window == 0) {
          System.gc();
          BenchmarkCommand.row(
              "%d | %,d | %,d | %d MB | %d to %d MB",
              second / window,
              (long) second * rate,
              http.get("/admin/layers").json().at("/0/edges").asLong(),
              (Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory()) >> 20,
              disk.getMin(),
              disk.getMax());
          disk = new LongSummaryStatistics();
        }
      }
    }
    return 0;
  }

  private void send(TestInstallation install) {
    Supplier<String> id = () -> Long.toHexString(ThreadLocalRandom.current().nextLong());
    Supplier<String> edge =
        () ->
            "{\"layer\":\"x\",\"op\":\"add\",\"source\":\""
                + id.get()
                + "\",\"target\":\""
                + id.get()
                + "\",\"eventId\":\""
                + id.get()
                + "\"}";
    install.send(
        Topic.EDGES,
        Stream.generate(
                () ->
                    Stream.generate(edge)
                        .limit(rate / 100)
                        .collect(Collectors.joining(",", "[", "]")))
            .limit(100)
            .toArray(String[]::new));
  }

  /**
   * The size of the state directories. It uses {@link File}, whose methods do not throw if RocksDB
   * has just deleted a file.
   */
  private static long stateBytes(File file, boolean inState) {
    File[] children = file.listFiles();
    if (children == null) {
      return inState ? file.length() : 0;
    }
    return Arrays.stream(children)
        .mapToLong(child -> stateBytes(child, inState || file.getName().startsWith("state-")))
        .sum();
  }
}
