package io.seedplex.seeding;

import io.seedplex.execution.JobResources;
import io.seedplex.execution.Progress;
import io.seedplex.graph.Multiplex;
import io.seedplex.model.Command;
import io.seedplex.model.Result;
import io.seedplex.seeding.job.Problem;
import java.time.Clock;
import java.util.concurrent.ForkJoinPool;

/**
 * Runs one job on a multiplex that is all in this process, on threads that end with the job.
 *
 * @param memoryBytes the heap for samples and working arrays
 */
public record LocalEngine(long isfMaxEdges, int threads, long memoryBytes) {
  /** The share of the free heap that samples may fill. The rest is the collector's room. */
  private static final double SAMPLE_SHARE = 0.7;

  /** What the engine is to do with a problem. */
  public interface Work {
    Result run(Engine engine, Problem problem, JobResources resources);
  }

  /** The heap that is left for a job. It depends on the graph, not on the garbage of the moment. */
  public static long memoryBeside(Multiplex multiplex) {
    long stored =
        multiplex.layers().stream().mapToLong(layer -> layer.edges().heapBytes()).sum()
            + multiplex.identities().links().heapBytes()
            + multiplex.identities().attributes().heapBytes();
    return (long) (SAMPLE_SHARE * Math.max(0, Runtime.getRuntime().maxMemory() - stored));
  }

  public Result run(
      Work work,
      Multiplex multiplex,
      Command command,
      Problem.Previous previous,
      Progress progress) {
    Engine engine = new Engine(isfMaxEdges, Clock.systemUTC());
    ForkJoinPool pool = new ForkJoinPool(threads);
    try {
      JobResources resources = new JobResources(pool, memoryBytes, progress);
      return work.run(engine, engine.problem(multiplex, command, previous, resources), resources);
    } finally {
      pool.shutdownNow();
    }
  }
}
