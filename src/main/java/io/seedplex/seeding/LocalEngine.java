package io.seedplex.seeding;

import io.seedplex.execution.JobResources;
import io.seedplex.execution.Progress;
import io.seedplex.graph.Multiplex;
import io.seedplex.model.Command;
import io.seedplex.model.Result;
import io.seedplex.seeding.job.Problem;
import io.seedplex.seeding.job.Problem.Previous;
import io.seedplex.tuning.SizeTuning;
import java.time.Clock;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Function;

/**
 * A runner of single jobs on a multiplex that is all in this process. Each job gets threads of its
 * own, which end with it.
 *
 * @param memoryBytes the heap for samples and working arrays
 */
public record LocalEngine(long isfMaxEdges, int threads, long memoryBytes) {

  /** The engine's method to call: {@link Engine#solve} or {@link Engine#evaluate}. */
  public interface Work {
    Result run(Engine engine, Problem problem, JobResources resources);
  }

  /**
   * Returns the heap that a job may use beside this multiplex. It is computed from the graph's
   * size, so it does not depend on when garbage was last collected.
   */
  public static long memoryBeside(Multiplex multiplex) {
    return memoryBeside(multiplex.heapBytes());
  }

  public static long memoryBeside(long inputBytes) {
    long free = Math.max(0, Runtime.getRuntime().maxMemory() - inputBytes);
    return (long) (SizeTuning.JOB_HEAP_SHARE * free);
  }

  public Result run(
      Work work, Multiplex multiplex, Command command, Previous previous, Progress progress) {
    Engine engine = new Engine(isfMaxEdges, Clock.systemUTC());
    return withResources(
        progress,
        resources ->
            work.run(engine, engine.problem(multiplex, command, previous, resources), resources));
  }

  /** Runs any work, such as learning, with the threads and the memory of one job. */
  public <T> T withResources(Progress progress, Function<JobResources, T> work) {
    ForkJoinPool pool = new ForkJoinPool(threads);
    try {
      return work.apply(new JobResources(pool, memoryBytes, progress));
    } finally {
      pool.shutdownNow();
    }
  }
}
