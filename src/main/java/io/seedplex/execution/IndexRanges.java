package io.seedplex.execution;

/**
 * The numbers from 0 up to {@code total}, divided into consecutive ranges of {@code size}. Each
 * range is one task of a parallel loop.
 */
public record IndexRanges(int total, int size) {
  private static final int TASKS_PER_THREAD = 8;

  /** Returns ranges of at most {@code maxSize} that are small enough to keep every thread busy. */
  public static IndexRanges of(int total, int maxSize, WorkerPool workers) {
    return new IndexRanges(
        total, Math.max(1, Math.min(maxSize, total / (TASKS_PER_THREAD * workers.threads()))));
  }

  public int count() {
    return (int) ((total + (long) size - 1) / size);
  }

  public int from(int range) {
    return range * size;
  }

  public int to(int range) {
    return (int) Math.min(total, (range + 1L) * size);
  }
}
