package io.seedplex.benchmark;

import io.seedplex.events.Json;
import io.seedplex.execution.Progress;
import io.seedplex.experiments.AdoptionGenerator;
import io.seedplex.files.MultiplexReader;
import io.seedplex.files.ReadRequest;
import io.seedplex.graph.Adoptions;
import io.seedplex.graph.Layer;
import io.seedplex.graph.Multiplex;
import io.seedplex.model.LayerSettings;
import io.seedplex.model.Weights;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import picocli.CommandLine;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
    name = "learning",
    description =
        "With --adoptions, time learning against solving. Without, generate logs of several sizes on the graph, and time learning each in a bounded heap.")
final class LearningBenchmark implements Callable<Integer> {
  private static final int THREADS = Runtime.getRuntime().availableProcessors();

  /** The median number of people who adopt a generated item unprompted. */
  private static final int STARTERS = 100;

  @Parameters(paramLabel = "INPUT", description = "A manifest or a graph file.")
  Path input;

  @Option(names = "--adoptions", paramLabel = "FILE")
  Path adoptions;

  @Option(names = "--seed-count", description = "Default: ${DEFAULT-VALUE}.")
  int seeds = 50;

  @Option(
      names = "--runs",
      description = "Runs of which the median counts, with --adoptions. Default: ${DEFAULT-VALUE}.")
  int runs = 5;

  @Option(
      names = "--sizes",
      split = ",",
      description = "The adoptions in each generated log. Default: 1000000,10000000.")
  List<Integer> sizes;

  @Option(
      names = "--strength",
      description =
          "The chance for each unit of weight with which generated adoptions spread. Default: ${DEFAULT-VALUE}.")
  double strength = 0.01;

  @Option(
      names = "--heap",
      description = "The heap of each whole command. Default: ${DEFAULT-VALUE}.")
  String heap = "2g";

  @Override
  public Integer call() throws IOException, InterruptedException {
    try (ScratchFolder scratch = new ScratchFolder();
        BenchmarkEngine engine = new BenchmarkEngine(THREADS)) {
      if (adoptions == null) {
        measureSizes(engine, scratch.path());
      } else {
        measureAgainstSolving(engine, scratch.path());
      }
    }
    return 0;
  }

  private void measureAgainstSolving(BenchmarkEngine engine, Path scratch)
      throws IOException, InterruptedException {
    BenchmarkCommand.header(
        "", "learn", "solve", "learn ÷ solve", "solve, learned strengths", "learn ÷ that");
    double[][] times = new double[3][runs];
    for (int run = 0; run < runs; run++) {
      Path out = scratch.resolve("learned" + run);
      times[0][run] =
          command("learn", "" + input, "--adoptions", "" + adoptions, "--out", "" + out);
      times[1][run] = command("solve", "" + input, "-k", "" + seeds);
      times[2][run] = command("solve", "" + out, "-k", "" + seeds);
    }
    printAgainstSolving("cold, whole commands", times);
    Multiplex multiplex = read(adoptions);
    Multiplex learned = MultiplexReader.read(scratch.resolve("learned0"));
    // The first rounds only warm the JVM up, and the later ones overwrite their times.
    for (int round = 0; round < 2 * runs; round++) {
      times[0][round % runs] = seconds(() -> engine.learn(multiplex));
      times[1][round % runs] = seconds(() -> engine.solve(multiplex, seeds, 0));
      times[2][round % runs] = seconds(() -> engine.solve(learned, seeds, 0));
    }
    printAgainstSolving("warm, without reading", times);
  }

  private static void printAgainstSolving(String label, double[][] times) {
    double learn = BenchmarkCommand.median(times[0]);
    double solve = BenchmarkCommand.median(times[1]);
    double solveLearned = BenchmarkCommand.median(times[2]);
    BenchmarkCommand.row(
        "%s | %.2f s | %.2f s | %.2f | %.2f s | %.2f",
        label, learn, solve, learn / solve, solveLearned, learn / solveLearned);
  }

  /**
   * The whole command also reads the graph and writes its strengths, which costs the same for any
   * log. So learning alone is timed as well, in this process and its own heap.
   */
  private void measureSizes(BenchmarkEngine engine, Path scratch)
      throws IOException, InterruptedException {
    List<Integer> ascending =
        sizes == null ? List.of(1_000_000, 10_000_000) : sizes.stream().sorted().toList();
    writeLogs(ascending, scratch);
    BenchmarkCommand.header(
        "adoptions",
        "reading them",
        "learning alone",
        "÷ the first",
        "whole command, " + heap + " heap",
        "÷ the first");
    Multiplex smallest = read(scratch.resolve(ascending.get(0) + ".tsv"));
    engine.learn(smallest);
    double readGraph = seconds(() -> MultiplexReader.read(input));
    double[] first = null;
    for (int size : ascending) {
      Path log = scratch.resolve(size + ".tsv");
      long start = System.nanoTime();
      Multiplex multiplex = read(log);
      double reading = Math.max(0, BenchmarkCommand.secondsSince(start) - readGraph);
      double alone = seconds(() -> engine.learn(multiplex));
      double whole =
          command(
              "learn",
              "" + input,
              "--adoptions",
              "" + log,
              "--out",
              "" + scratch.resolve("out" + size));
      first = first == null ? new double[] {alone, whole} : first;
      BenchmarkCommand.row(
          "%,d | %.1f s | %.1f s | %.1f | %.1f s | %.1f",
          multiplex.adoptions().size(), reading, alone, alone / first[0], whole, whole / first[1]);
    }
  }

  /** Writes a log of each size. A smaller one has some of the items of a larger one. */
  private void writeLogs(List<Integer> logSizes, Path scratch) throws IOException {
    Multiplex graph = MultiplexReader.read(input);
    LayerSettings planted =
        new LayerSettings("IC", null, Weights.tries(strength), null, null, null, null, null);
    List<Layer> layers =
        graph.layers().stream()
            .map(layer -> new Layer(layer.definition().with(planted), true, layer.edges()))
            .toList();
    Multiplex truth = new Multiplex(layers, graph.identities(), List.of());
    int largest = Collections.max(logSizes);
    Adoptions log = Adoptions.NONE;
    for (int items = 100;
        log.size() < largest;
        items = (int) (1.05 * items * largest / log.size()) + 1) {
      log = new AdoptionGenerator(items, STARTERS, 1, Duration.ofHours(6), 1).generate(truth);
    }
    for (int size : logSizes) {
      try (PrintWriter out =
          new PrintWriter(Files.newBufferedWriter(scratch.resolve(size + ".tsv")))) {
        out.println("layer\tid\titem\ttime");
        int[] left = {size};
        log.forEach(
            (account, item, time) -> {
              if (left[0]-- > 0) {
                out.println(account.layer() + '\t' + account.id() + '\t' + item + '\t' + time);
              }
            });
      }
    }
  }

  private Multiplex read(Path log) {
    ReadRequest request =
        new ReadRequest(
            List.of(input),
            List.of(),
            List.of(),
            List.of(Map.entry(ReadRequest.ANY_LAYER, log)),
            Json.MAPPER.createObjectNode(),
            Map.of());
    return MultiplexReader.read(request, THREADS, Progress.NONE).multiplex();
  }

  private double command(String... arguments) throws IOException, InterruptedException {
    return Programs.seconds(Programs.seedplex(List.of("-Xmx" + heap), arguments));
  }

  private static double seconds(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return BenchmarkCommand.secondsSince(start);
  }
}
