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
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The engine as experiments use it. It runs jobs one at a time in this process, and measures how
 * long they take to choose their seeds.
 *
 * @param log receives a line of text for each step, for a person to read
 */
public record TimedEngine(long isfMaxEdges, int threads, Consumer<String> log) {
  /** The progress phase that the engine reports once it has chosen the seeds. */
  private static final String AFTER_CHOOSING = "estimating reach";

  /** A result with the time from the start of its job until the seeds were chosen. */
  record TimedRun(Result result, double cpuSeconds, double wallSeconds) {}

  TimedRun solve(Multiplex multiplex, Command command) {
    CpuTimer timer = new CpuTimer();
    Result result = run(Engine::solve, multiplex, command, Problem.Previous.NONE, timer);
    Result.Timings timings = result.timings();
    return new TimedRun(result, timer.seconds(), (timings.snapshotMs() + timings.selectMs()) / 1e3);
  }

  Result evaluate(Multiplex multiplex, Command command) {
    return run(Engine::evaluate, multiplex, command, Problem.Previous.NONE, Progress.NONE);
  }

  private Result run(
      LocalEngine.Work work,
      Multiplex multiplex,
      Command command,
      Problem.Previous previous,
      Progress progress) {
    return new LocalEngine(isfMaxEdges, threads, LocalEngine.memoryBeside(multiplex))
        .run(work, multiplex, command, previous, progress);
  }

  /**
   * A timer that sums the processor time of all Java threads. That leaves out the JIT compiler and
   * the garbage collector, whose work belongs to no single job, and it is little affected by other
   * programs.
   */
  private static final class CpuTimer implements Progress {
    private final Map<Long, Long> start = nanosByThread();
    private volatile @Nullable Map<Long, Long> end;

    @Override
    public void report(String phase, double fraction) {
      if (end == null && phase.equals(AFTER_CHOOSING)) {
        end = nanosByThread();
      }
    }

    double seconds() {
      Map<Long, Long> used =
          new HashMap<>(requireNonNull(end, "the job never reported that its seeds were fixed"));
      used.replaceAll((thread, nanos) -> Math.max(0, nanos - start.getOrDefault(thread, 0L)));
      return used.values().stream().mapToLong(Long::longValue).sum() / 1e9;
    }

    private static Map<Long, Long> nanosByThread() {
      ThreadMXBean threads = ManagementFactory.getThreadMXBean();
      return Arrays.stream(threads.getAllThreadIds())
          .boxed()
          .collect(Collectors.toMap(id -> id, threads::getThreadCpuTime));
    }
  }
}
