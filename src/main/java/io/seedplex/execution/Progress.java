package io.seedplex.execution;

/**
 * The listener to which a job reports its progress, and through which it is cancelled. Any thread
 * may call it.
 */
public interface Progress {
  /** Ignores all reports, and never cancels. */
  Progress NONE = (phase, fraction) -> {};

  /** Reports what the job is doing, in a few words for the user, and the fraction that is done. */
  void report(String phase, double fraction);

  /**
   * Returns whether the job should end. The job polls this many times a second, and ends with a
   * {@link CancellationException} once it is true.
   */
  default boolean isCancelled() {
    return false;
  }
}
