package io.seedplex.seeding.result;

import io.seedplex.model.Result;
import java.time.Duration;
import java.util.concurrent.TimeUnit;

/** A stopwatch for the timings in a result. Nothing else in a job depends on it. */
public final class JobStopwatch {
  private final long start;
  private long compiled;
  private long selected;

  /** Starts the stopwatch as if it had already been running for {@code earlier}. */
  public JobStopwatch(Duration earlier) {
    start = System.nanoTime() - earlier.toNanos();
  }

  public void endSnapshot() {
    compiled = System.nanoTime();
  }

  public void endSelection() {
    selected = System.nanoTime();
  }

  public Result.Timings timings() {
    long solveMs = millis(compiled, System.nanoTime());
    return new Result.Timings(millis(start, compiled), millis(compiled, selected), solveMs);
  }

  private static long millis(long from, long to) {
    return TimeUnit.NANOSECONDS.toMillis(to - from);
  }
}
