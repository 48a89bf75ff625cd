package io.seedplex.benchmark;

import io.seedplex.graph.Multiplex;
import io.seedplex.kafka.Threads;
import io.seedplex.model.Result;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** One case: our default settings against each peer at falling values of epsilon, then of delta. */
final class PeerComparison {
  private static final double[] EPSILONS = {
    0.5, 0.3, 0.1, 0.01, -0.05, -0.1, -0.15, -0.2, -0.22, -0.25, -0.3
  };

  /** For a peer that gives up at a lower epsilon. Each about doubles its sample. */
  private static final double[] DELTAS = {1e-10, 1e-20, 1e-40, 1e-80, 1e-160, 1e-300};

  /** A peer is not pushed further once it takes this many times as long as we do. */
  private static final double FAR_BEHIND = 4;

  /** The share of our reach from which a peer that can go no further still counts. */
  private static final double NEAR = 0.995;

  private static final double WARM_UP_SECONDS = 3;

  private final PlainNetwork network;
  private final int seeds;
  private final int runs;
  private final Set<String> stopped = new HashSet<>();

  /**
   * The runs of one program at one setting: their median time and their mean reach.
   *
   * @param coldSeconds from a text file to the seeds, in new processes
   */
  record Point(String program, double seconds, double coldSeconds, double reach) {}

  /** {@code atLeast} where the peer had not reached our reach when it was stopped. */
  record TimeToReach(String program, double seconds, double coldSeconds, boolean atLeast) {}

  /**
   * One peer's steps, the quickest first.
   *
   * @param stopped whether it was stopped for its time, and did not run out of steps
   */
  record Curve(List<Point> steps, boolean stopped) {}

  record Outcome(String name, Point ours, Result.Timings timings, List<Curve> ladders) {
    /**
     * The peer that is first to our reach, or that may be. One that ran out of steps counts with
     * the time of its last if it came {@link PeerComparison#NEAR}. Otherwise it never gets there,
     * and has no time.
     */
    Optional<TimeToReach> best() {
      return ladders.stream()
          .filter(
              ladder ->
                  ladder.stopped
                      || ladder.steps.stream().anyMatch(step -> step.reach >= NEAR * ours.reach))
          .map(this::time)
          .min(Comparator.comparingDouble(TimeToReach::seconds));
    }

    Stream<Point> steps() {
      return ladders.stream().flatMap(ladder -> ladder.steps.stream());
    }

    double highestReachOf(String program) {
      return steps()
          .filter(point -> point.program.equals(program))
          .mapToDouble(Point::reach)
          .max()
          .orElseThrow();
    }

    double highestReach() {
      return steps().mapToDouble(Point::reach).reduce(ours.reach, Math::max);
    }

    private TimeToReach time(Curve ladder) {
      return timeTo(ours.reach, ladder.steps);
    }
  }

  private record Step(String program, List<String> flags, List<Peer.Run> runs) {}

  PeerComparison(PlainNetwork network, int seeds, int runs) {
    this.network = network;
    this.seeds = seeds;
    this.runs = runs;
  }

  Outcome run(List<Peer> peers, Path folder) throws IOException, InterruptedException {
    List<Result> results = warm();
    double cold = cold(folder);
    Step ours =
        new Step(
            "Seedplex", List.of(), results.stream().map(result -> asRun(result, cold)).toList());
    List<Step> steps = new ArrayList<>(List.of(ours));
    for (Peer peer : peers) {
      steps.addAll(ladder(peer, median(ours.runs, Peer.Run::seconds)));
    }
    List<Point> points = judge(steps);
    return new Outcome(
        network.label() + ", " + seeds,
        points.get(0),
        results.get(runs / 2).timings(),
        points.stream()
            .skip(1)
            .sorted(Comparator.comparingDouble(Point::seconds))
            .collect(Collectors.groupingBy(Point::program, TreeMap::new, Collectors.toList()))
            .entrySet()
            .stream()
            .map(peer -> new Curve(peer.getValue(), stopped.contains(peer.getKey())))
            .toList());
  }

  /** When a program first has {@code reach}, between two steps by the logarithm of time. */
  static TimeToReach timeTo(double reach, List<Point> steps) {
    for (int i = 0; i < steps.size(); i++) {
      Point after = steps.get(i);
      if (after.reach >= reach) {
        Point before = steps.get(Math.max(0, i - 1));
        double part = i == 0 ? 1 : (reach - before.reach) / (after.reach - before.reach);
        double seconds = before.seconds * Math.pow(after.seconds / before.seconds, part);
        return new TimeToReach(
            after.program, seconds, after.coldSeconds - after.seconds + seconds, false);
      }
    }
    Point last = steps.get(steps.size() - 1);
    return new TimeToReach(last.program, last.seconds, last.coldSeconds, true);
  }

  /** In the order of their times. */
  private List<Result> warm() {
    Multiplex multiplex = network.multiplex();
    try (BenchmarkEngine engine = new BenchmarkEngine(1)) {
      long start = System.nanoTime();
      for (int warmUp = 1; BenchmarkCommand.secondsSince(start) < WARM_UP_SECONDS; warmUp++) {
        engine.solve(multiplex, seeds, -warmUp);
      }
      return IntStream.range(0, runs)
          .mapToObj(run -> engine.solve(multiplex, seeds, run))
          .sorted(Comparator.comparingLong(result -> result.timings().selectMs()))
          .toList();
    }
  }

  private double cold(Path folder) throws IOException, InterruptedException {
    Path file = folder.resolve("net.txt");
    network.write(file, false);
    return Programs.seconds(
        Programs.seedplex(
            List.of(),
            "solve",
            file.toString(),
            "--threads=1",
            "--seed-count=" + seeds,
            "--model=" + network.model(),
            "--weights=" + (network.chance() == 0 ? "share" : network.chance())));
  }

  private Peer.Run asRun(Result result, double cold) {
    return new Peer.Run(
        Math.max(1, result.timings().selectMs()) / 1e3,
        cold,
        result.seeds().stream()
            .mapToInt(seed -> network.edges().accounts().indexOf(seed.accounts().get(0).id()))
            .toArray());
  }

  /** The first run finds out how far the peer is pushed. */
  private List<Step> ladder(Peer peer, double ourSeconds) throws IOException, InterruptedException {

    List<Step> steps = new ArrayList<>();
    for (double epsilon : EPSILONS) {
      climb(peer, List.of("-eps=" + epsilon), steps, ourSeconds);
    }
    String leastEpsilon = steps.isEmpty() ? "-eps=0.1" : steps.get(steps.size() - 1).flags.get(0);
    for (double delta : DELTAS) {
      climb(peer, List.of(leastEpsilon, "-delta=" + delta), steps, ourSeconds);
    }
    for (int run = 1; run < runs; run++) {
      Threads.pause(Duration.ofSeconds(1)); // Their random seed is the clock's second.
      for (Step step : steps) {
        peer.run(seeds, step.flags, patience(ourSeconds)).ifPresent(step.runs::add);
      }
    }
    return steps;
  }

  private void climb(Peer peer, List<String> flags, List<Step> steps, double ourSeconds)
      throws IOException, InterruptedException {
    if (stopped.contains(peer.name())) {
      return;
    }
    long start = System.nanoTime();
    Optional<Peer.Run> done = peer.run(seeds, flags, patience(ourSeconds));
    done.ifPresent(run -> steps.add(new Step(peer.name(), flags, new ArrayList<>(List.of(run)))));
    boolean late = BenchmarkCommand.secondsSince(start) > patience(ourSeconds);
    if (done.map(run -> run.seconds() > FAR_BEHIND * ourSeconds).orElse(late)) {
      stopped.add(peer.name());
    }
  }

  private static double patience(double ourSeconds) {
    return 5 + 3 * FAR_BEHIND * ourSeconds;
  }

  private List<Point> judge(List<Step> steps) {
    double[] reach =
        network.reach(
            steps.stream().flatMap(step -> step.runs.stream()).map(Peer.Run::seeds).toList());
    List<Point> points = new ArrayList<>();
    int from = 0;
    for (Step step : steps) {
      int to = from + step.runs.size();
      points.add(
          new Point(
              step.program,
              median(step.runs, Peer.Run::seconds),
              median(step.runs, Peer.Run::coldSeconds),
              Arrays.stream(reach, from, to).average().orElseThrow()));
      from = to;
    }
    return points;
  }

  private static double median(List<Peer.Run> runs, ToDoubleFunction<Peer.Run> figure) {
    return BenchmarkCommand.median(runs.stream().mapToDouble(figure).toArray());
  }
}
