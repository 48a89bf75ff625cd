package io.seedplex.execution;

import io.seedplex.memory.MemoryBudget;
import java.util.concurrent.ForkJoinPool;

/** What one job may use on one instance. Its engine and all its workers there share one. */
public final class JobResources {
  private final WorkerPool workers;
  private final MemoryBudget memory;
  private final Progress progress;

  /**
   * @param pool shared by all of the job's work there, so that it bounds the threads in use
   * @param memoryBytes the heap for samples and working arrays, beyond the stored layers
   */
  public JobResources(ForkJoinPool pool, long memoryBytes, Progress progress) {
    this(pool, new MemoryBudget(memoryBytes), progress);
  }

  private JobResources(ForkJoinPool pool, MemoryBudget memory, Progress progress) {
    this.progress = progress;
    workers = new WorkerPool(pool, progress::isCancelled);
    this.memory = memory;
  }

  /** The same threads and the same memory, for a part of the job that is cancelled by itself. */
  public JobResources watchedBy(Progress other) {
    return new JobResources(pool(), memory, other);
  }

  public ForkJoinPool pool() {
    return workers.pool();
  }

  public Progress progress() {
    return progress;
  }

  public WorkerPool workers() {
    return workers;
  }

  public MemoryBudget memory() {
    return memory;
  }
}
