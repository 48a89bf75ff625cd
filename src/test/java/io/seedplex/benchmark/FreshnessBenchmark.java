package io.seedplex.benchmark;

import com.fasterxml.jackson.databind.JsonNode;
import io.seedplex.execution.Progress;
import io.seedplex.files.MultiplexReader;
import io.seedplex.kafka.MultiplexLoader;
import io.seedplex.kafka.Topic;
import io.seedplex.service.TestHttpClient;
import io.seedplex.service.TestInstallation;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
    name = "freshness",
    description = "The time from command to result, just after 1,000 edges have changed.")
final class FreshnessBenchmark implements Callable<Integer> {
  private static final int CHANGES = 1000;

  @Parameters(paramLabel = "MANIFEST")
  Path manifest;

  @Option(names = "--seed-count")
  int seeds = 100;

  @Override
  public Integer call() throws IOException {
    String command = "{\"seedCount\":" + seeds + "}";
    try (ScratchFolder scratch = new ScratchFolder();
        TestInstallation install = new TestInstallation(scratch.path(), Map.of())) {
      TestHttpClient http = install.start("one");
      MultiplexLoader.send(MultiplexReader.read(manifest), install.clients(), Progress.NONE);
      JsonNode layers = http.recompute(command).get("layers");
      Random random = new Random(1);
      BenchmarkCommand.header("run", "command to result", "snapshotMs", "solveMs");
      for (int run = 1; run <= 3; run++) {
        install.send(
            Topic.EDGES,
            IntStream.range(0, CHANGES)
                .mapToObj(
                    i ->
                        "{\"layer\":%s,\"source\":%d,\"target\":%d,\"weight\":0.05}"
                            .formatted(
                                layers.get(i % layers.size()).get("layer"),
                                random.nextInt(100_000),
                                random.nextInt(100_000)))
                .toArray(String[]::new));
        long start = System.nanoTime();
        JsonNode timings = http.recompute(command).get("timings");
        BenchmarkCommand.row(
            "%d | %.2f s | %s | %s",
            run,
            BenchmarkCommand.secondsSince(start),
            timings.get("snapshotMs"),
            timings.get("solveMs"));
      }
    }
    return 0;
  }
}
