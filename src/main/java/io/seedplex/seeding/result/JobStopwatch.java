package io.seedplex.seeding.result;

import io.seedplex.model.Result;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** Times the parts of a job. Nothing is decided by it. */
public final class JobStopwatch {
  private final long start;
  private long snapshotEnd;
  private long selectionEnd;

  /** Starts as if it had been running for {@code earlier}. */
  public JobStopwatch(Duration earlier) {
    start = System.nanoTime() - earlier.toNanos();
  }

  public void endSnapshot() {
    snapshotEnd = System.nanoTime();
  }

  public void endSelection() {
    selectionEnd = System.nanoTime();
  }

  public Result.Timings timings() {
    return new Result.Timings(
        millis(start, snapshotEnd),
        millis(snapshotEnd, selectionEnd),
        millis(snapshotEnd, System.nanoTime()));
  }

  private static long millis(long from, long to) {
    return TimeUnit.NANOSECONDS.toMillis(to - from);
  }
}
