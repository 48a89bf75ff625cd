package io.seedplex.benchmark;

import io.seedplex.files.MultiplexReader;
import io.seedplex.graph.Multiplex;
import io.seedplex.model.Result;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
    name = "engine",
    description =
        "Time reading and solving manifests, on one thread and on two. The time of gzip -1 on each manifest's folder serves as a baseline.")
final class EngineBenchmark implements Callable<Integer> {
  @Parameters(paramLabel = "MANIFEST", arity = "1..*")
  List<Path> manifests;

  @Option(names = "--seed-count", description = "Default: ${DEFAULT-VALUE}.")
  int seeds = 100;

  @Option(
      names = "--runs",
      description = "Warm runs on each number of threads. Default: ${DEFAULT-VALUE}.")
  int runs = 5;

  @Override
  public Integer call() throws IOException, InterruptedException {
    BenchmarkCommand.header(
        "case",
        "gzip -1",
        "read",
        "first solve",
        "warm, 2 threads",
        "warm, 1 thread",
        "speed-up",
        "live heap");
    for (Path manifest : manifests) {
      measure(manifest);
    }
    return 0;
  }

  private void measure(Path manifest) throws IOException, InterruptedException {
    Path folder = manifest.toAbsolutePath().getParent();
    double gzip = Math.min(gzip(folder), gzip(folder));
    long start = System.nanoTime();
    Multiplex multiplex = MultiplexReader.read(manifest);
    double read = BenchmarkCommand.secondsSince(start);
    try (BenchmarkEngine one = new BenchmarkEngine(1);
        BenchmarkEngine two = new BenchmarkEngine(2)) {
      double first = seconds(two.solve(multiplex, seeds, 0));
      long heap = liveHeap(two, multiplex);
      double[] onTwo = new double[runs];
      double[] onOne = new double[runs];
      for (int run = 0; run < runs; run++) {
        onTwo[run] = seconds(two.solve(multiplex, seeds, 0));
        onOne[run] = seconds(one.solve(multiplex, seeds, 0));
      }
      BenchmarkCommand.row(
          "%s | %.2f s | %.2f s | %.2f s | %.2f s | %.2f s | %.2f | %,d MB",
          folder.getFileName(),
          gzip,
          read,
          first,
          BenchmarkCommand.median(onTwo),
          BenchmarkCommand.median(onOne),
          BenchmarkCommand.median(onOne) / BenchmarkCommand.median(onTwo),
          heap >> 20);
    }
  }

  /**
   * The peak live heap: the most that is in use after a garbage collection at the start of any
   * phase of a job.
   */
  private long liveHeap(BenchmarkEngine engine, Multiplex multiplex) {
    Map<String, Long> byPhase = new ConcurrentHashMap<>();
    engine.solve(
        multiplex,
        seeds,
        0,
        (phase, fraction) -> byPhase.computeIfAbsent(phase, name -> collectedHeap()));
    return Collections.max(byPhase.values());
  }

  private static long collectedHeap() {
    System.gc();
    return Runtime.getRuntime().totalMemory() - Runtime.getRuntime().freeMemory();
  }

  /**
   * The time for everything after reading: taking the snapshot, choosing the seeds and estimating
   * their reach.
   */
  private static double seconds(Result result) {
    return (result.timings().snapshotMs() + result.timings().solveMs()) / 1e3;
  }

  private static double gzip(Path folder) throws IOException, InterruptedException {
    try (Stream<Path> files = Files.list(folder)) {
      return Programs.seconds(
          Stream.concat(
                  Stream.of("gzip", "-1", "-c", "-f"),
                  files.filter(Files::isRegularFile).map(Path::toString))
              .toList());
    }
  }
}
