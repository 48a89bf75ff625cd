package io.seedplex.benchmark;

import io.seedplex.events.CommandParser;
import io.seedplex.execution.JobResources;
import io.seedplex.execution.Progress;
import io.seedplex.graph.Fit;
import io.seedplex.graph.Multiplex;
import io.seedplex.learning.LocalLearner;
import io.seedplex.model.Command;
import io.seedplex.model.Result;
import io.seedplex.seeding.Engine;
import io.seedplex.seeding.job.Problem;
import java.time.Clock;
import java.time.Instant;
import java.util.concurrent.ForkJoinPool;

/**
 * The engine with a thread pool that lasts across jobs, so that repeated runs do not measure
 * starting threads.
 */
final class BenchmarkEngine implements AutoCloseable {
  private final Engine engine = new Engine(Long.MAX_VALUE, Clock.systemUTC());
  private final ForkJoinPool pool;

  BenchmarkEngine(int threads) {
    pool = new ForkJoinPool(threads);
  }

  Result solve(Multiplex multiplex, int seeds, int randomSeed) {
    return solve(multiplex, seeds, randomSeed, Progress.NONE);
  }

  Result solve(Multiplex multiplex, int seeds, int randomSeed, Progress progress) {
    Command command =
        CommandParser.parse("{\"seedCount\":%d,\"randomSeed\":%d}".formatted(seeds, randomSeed));
    JobResources resources = resources(progress);
    return engine.solve(
        engine.problem(multiplex, command, Problem.Previous.NONE, resources), resources);
  }

  Fit learn(Multiplex multiplex) {
    return LocalLearner.learn(multiplex, Instant.now(), resources(Progress.NONE));
  }

  private JobResources resources(Progress progress) {
    return new JobResources(pool, Runtime.getRuntime().maxMemory() / 3 * 2, progress);
  }

  @Override
  public void close() {
    pool.shutdown();
  }
}
