package io.seedplex.stream.instance;

import io.seedplex.execution.JobResources;
import io.seedplex.execution.Progress;
import io.seedplex.memory.HeapBudget;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.ForkJoinPool;

/** Gives everything that works on one attempt here one budget of memory. Any thread may use it. */
public final class AttemptResources {
  /** One attempt runs at a time, and the last few may still be winding down. */
  private static final int MAX_ATTEMPTS_KEPT = 4;

  private final ForkJoinPool samplers;
  private final HeapBudget heap;
  private final Map<String, JobResources> byAttempt = new LinkedHashMap<>();

  public AttemptResources(ForkJoinPool samplers, HeapBudget heap) {
    this.samplers = samplers;
    this.heap = heap;
  }

  /** The threads that run the engine. */
  public Executor samplers() {
    return samplers;
  }

  /** The budget is what is free when the attempt first asks. */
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
