package io.seedplex.cli;

import io.seedplex.execution.Progress;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.function.LongSupplier;

/** One line of progress on standard error, redrawn in place, and only on a terminal. */
final class TerminalProgress implements Progress, AutoCloseable {
  private static final long REDRAW_NANOS = 100_000_000;

  /** Work that ends sooner than this shows nothing. */
  private static final long QUIET_NANOS = 300_000_000;

  private static final int BAR_WIDTH = 24;
  private static final int PHASE_WIDTH = 40;
  private static final String CLEAR = "\r\033[K";

  private final PrintWriter err;
  private final LongSupplier nanos;
  private final long start;
  private long nextDraw = QUIET_NANOS;
  private boolean open;
  private boolean drawn;

  TerminalProgress(PrintWriter err) {
    this(err, Terminal.isWatched(), System::nanoTime);
  }

  TerminalProgress(PrintWriter err, boolean watched, LongSupplier nanos) {
    this.err = err;
    this.nanos = nanos;
    start = nanos.getAsLong();
    open = watched;
  }

  @Override
  public synchronized void report(String phase, double fraction) {
    long elapsed = nanos.getAsLong() - start;
    if (!open || elapsed < nextDraw) {
      return;
    }
    nextDraw = elapsed + REDRAW_NANOS;
    int percent = Math.max(0, Math.min(100, (int) (100 * fraction)));
    int done = percent * BAR_WIDTH / 100;
    err.printf(
        Locale.ROOT,
        "%s[%s%s] %3d%% %ds %." + PHASE_WIDTH + "s",
        CLEAR,
        "#".repeat(done),
        "-".repeat(BAR_WIDTH - done),
        percent,
        elapsed / 1_000_000_000,
        Terminal.safe(phase));
    err.flush();
    drawn = true;
  }

  /** Wipes the line. */
  @Override
  public synchronized void close() {
    if (open && drawn) {
      err.print(CLEAR);
      err.flush();
    }
    open = false;
  }
}
