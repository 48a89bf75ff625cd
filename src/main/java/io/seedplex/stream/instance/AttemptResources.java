package io.seedplex.stream.instance;

import io.seedplex.execution.JobResources;
import io.seedplex.execution.Progress;
import io.seedplex.memory.HeapBudget;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;

/**
 * The threads and memory for job attempts on this instance. The engine and all layer workers that
 * serve one attempt here share one memory budget. Any thread may use it.
 */
public final class AttemptResources {
  /**
   * How many attempts (runs of a job) keep their memory budget in {@link #byAttempt}. Only one runs
   * at a time, but a few cancelled ones may not have stopped yet, so more than one is kept.
   */
  private static final int MAX_ATTEMPTS_KEPT = 4;

  private final ForkJoinPool samplers;
  private final HeapBudget heap;
  private final Map<String, JobResources> byAttempt = new LinkedHashMap<>();

  public AttemptResources(ForkJoinPool samplers, HeapBudget heap) {
    this.samplers = samplers;
    this.heap = heap;
  }

  /** Returns the pool on which the engine's work runs. */
  public Executor samplers() {
    return samplers;
  }

  /**
   * Returns an attempt's resources. Its memory budget is the heap that is free at the first call.
   */
  public synchronized JobResources of(String attempt, Progress progress) {
    JobResources shared =
        byAttempt.computeIfAbsent(
            attempt, id -> new JobResources(samplers, heap.available(), Progress.NONE));
    if (byAttempt.size() > MAX_ATTEMPTS_KEPT) {
      byAttempt.remove(byAttempt.keySet().iterator().next());
    }
    return shared.watchedBy(progress);
  }
}
