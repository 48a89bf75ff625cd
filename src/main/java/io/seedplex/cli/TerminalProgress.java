package io.seedplex.cli;

import io.seedplex.execution.Progress;
import java.io.PrintWriter;
import java.util.Locale;
import java.util.function.LongSupplier;

/**
 * A progress bar on standard error, which is redrawn in place. It shows nothing unless standard
 * error is a terminal.
 */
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
  private boolean enabled;
  private boolean drawn;

  TerminalProgress(PrintWriter err) {
    this(err, Terminal.isInteractive(), System::nanoTime);
  }

  TerminalProgress(PrintWriter err, boolean interactive, LongSupplier nanos) {
    this.err = err;
    this.nanos = nanos;
    start = nanos.getAsLong();
    enabled = interactive;
  }

  @Override
  public synchronized void report(String phase, double fraction) {
    long elapsed = nanos.getAsLong() - start;
    if (!enabled || elapsed < nextDraw) {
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
        Terminal.escape(phase));
    err.flush();
    drawn = true;
  }

  /** Erases the progress line. */
  @Override
  public synchronized void close() {
    if (enabled && drawn) {
      err.print(CLEAR);
      err.flush();
    }
    enabled = false;
  }
}
