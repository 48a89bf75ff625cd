package io.seedplex.execution;

/** The numbers from 0 up to {@code total}, cut into turns of a loop. */
public record IndexRanges(int total, int size) {
  private static final int TURNS_PER_THREAD = 8;

  /** Slices of at most {@code most}, small enough to keep every thread busy. */
  public static IndexRanges of(int total, int most, WorkerPool workers) {
    return new IndexRanges(
        total, Math.max(1, Math.min(most, total / (TURNS_PER_THREAD * workers.threads()))));
  }

  public int count() {
    return (int) ((total + (long) size - 1) / size);
  }

  public int from(int slice) {
    return slice * size;
  }

  public int to(int slice) {
    return (int) Math.min(total, (slice + 1L) * size);
  }
}
