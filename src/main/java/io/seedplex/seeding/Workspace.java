package io.seedplex.seeding;

import io.seedplex.diffusion.work.Crew;
import io.seedplex.diffusion.work.Memory;
import java.util.concurrent.ForkJoinPool;

/** What one job may use on one instance. Its {@link Engine} and all its workers there share one. */
public final class Workspace {
  private final Crew crew;
  private final Memory memory;
  private final Progress progress;

  /**
   * @param pool shared by all of the job's work there, so that it bounds the threads in use
   * @param memoryBytes the heap for samples and working arrays, beyond the stored layers
   */
  public Workspace(ForkJoinPool pool, long memoryBytes, Progress progress) {
    this(pool, new Memory(memoryBytes), progress);
  }

  private Workspace(ForkJoinPool pool, Memory memory, Progress progress) {
    this.progress = progress;
    crew = new Crew(pool, progress::isCancelled);
    this.memory = memory;
  }

  /** The same threads and the same memory, for a part of the job that is cancelled by itself. */
  public Workspace watchedBy(Progress other) {
    return new Workspace(pool(), memory, other);
  }

  ForkJoinPool pool() {
    return crew.pool();
  }

  Progress progress() {
    return progress;
  }

  Crew crew() {
    return crew;
  }

  Memory memory() {
    return memory;
  }
}
