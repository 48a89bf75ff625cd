package io.seedplex.experiments;

import static java.util.Objects.requireNonNull;

import io.seedplex.execution.Progress;
import io.seedplex.graph.Multiplex;
import io.seedplex.model.Command;
import io.seedplex.model.Result;
import io.seedplex.seeding.Engine;
import io.seedplex.seeding.LocalEngine;
import io.seedplex.seeding.job.Problem;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Runs jobs one at a time in this process, and times them.
 *
 * @param log hears of each step, in a line for a person to read
 */
public record TimedEngine(long isfMaxEdges, int threads, Consumer<String> log) {
  /** The phase that the engine enters once the seeds are fixed. */
  private static final String AFTER_CHOOSING = "estimating reach";

  /** The times run from the stored graph until the seeds are fixed. */
  record Timed(Result result, double cpuSeconds, double wallSeconds) {}

  Timed solve(Multiplex multiplex, Command command) {
    Timer timer = new Timer();
    Result result = run(Engine::solve, multiplex, command, timer);
    Result.Timings timings = result.timings();
    return new Timed(result, timer.seconds(), (timings.snapshotMs() + timings.selectMs()) / 1e3);
  }

  Result evaluate(Multiplex multiplex, Command command) {
    return run(Engine::evaluate, multiplex, command, Progress.NONE);
  }

  private Result run(
      LocalEngine.Work work, Multiplex multiplex, Command command, Progress progress) {
    return new LocalEngine(isfMaxEdges, threads, LocalEngine.memoryBeside(multiplex))
        .run(work, multiplex, command, Problem.Previous.NONE, progress);
  }

  /**
   * Sums the processor time of the Java threads. That leaves out the compiler and the collector,
   * whose work belongs to no one job, and it changes little while other programs run.
   */
  private static final class Timer implements Progress {
    private final Map<Long, Long> start = nanosByThread();
    private volatile @Nullable Map<Long, Long> end;

    @Override
    public void report(String phase, double fraction) {
      if (end == null && phase.equals(AFTER_CHOOSING)) {
        end = nanosByThread();
      }
    }

    double seconds() {
      return requireNonNull(end, "the job never reported that its seeds were fixed")
              .entrySet()
              .stream()
              .mapToLong(
                  thread ->
                      Math.max(0, thread.getValue() - start.getOrDefault(thread.getKey(), 0L)))
              .sum()
          / 1e9;
    }

    private static Map<Long, Long> nanosByThread() {
      ThreadMXBean threads = ManagementFactory.getThreadMXBean();
      return Arrays.stream(threads.getAllThreadIds())
          .boxed()
          .collect(Collectors.toMap(id -> id, threads::getThreadCpuTime));
    }
  }
}
