package io.seedplex.execution;

import io.seedplex.tuning.SpeedTuning;

/**
 * The numbers from {@code start} up to {@code end}, divided into consecutive ranges of {@code
 * size}. Each range is one task of a parallel loop.
 */
public record IndexRanges(int start, int end, int size) {

  /** Returns ranges of at most {@code maxSize} that are small enough to keep every thread busy. */
  public static IndexRanges of(int start, int end, int maxSize, WorkerPool workers) {
    int size = (end - start) / (SpeedTuning.TASKS_PER_THREAD * workers.threads());
    return new IndexRanges(start, end, Math.max(1, Math.min(maxSize, size)));
  }

  public int count() {
    return (int) ((end - start + (long) size - 1) / size);
  }

  public int from(int range) {
    return start + range * size;
  }

  public int to(int range) {
    return (int) Math.min(end, start + (range + 1L) * size);
  }
}
