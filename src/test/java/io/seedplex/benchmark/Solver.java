package io.seedplex.benchmark;

import io.seedplex.events.Commands;
import io.seedplex.graph.Multiplex;
import io.seedplex.model.Command;
import io.seedplex.model.Result;
import io.seedplex.seeding.Engine;
import io.seedplex.seeding.Problem;
import io.seedplex.seeding.Progress;
import io.seedplex.seeding.Workspace;
import java.time.Clock;
import java.util.concurrent.ForkJoinPool;

/** The engine on a number of threads. */
final class Solver implements AutoCloseable {
  private final Engine engine = new Engine(Long.MAX_VALUE, Clock.systemUTC());
  private final ForkJoinPool pool;

  Solver(int threads) {
    pool = new ForkJoinPool(threads);
  }

  Result solve(Multiplex multiplex, int seeds, int randomSeed) {
    return solve(multiplex, seeds, randomSeed, Progress.NONE);
  }

  Result solve(Multiplex multiplex, int seeds, int randomSeed, Progress progress) {
    Command command =
        Commands.parse("{\"seedCount\":%d,\"randomSeed\":%d}".formatted(seeds, randomSeed));
    Workspace workspace = new Workspace(pool, Runtime.getRuntime().maxMemory() / 3 * 2, progress);
    return engine.solve(
        engine.problem(multiplex, command, Problem.Previous.NONE, workspace), workspace);
  }

  @Override
  public void close() {
    pool.shutdown();
  }
}
