package io.seedplex.execution;

/** A job's line to whoever waits for it. Any thread may call it. */
public interface Progress {
  /** Nobody is watching, and nobody will cancel. */
  Progress NONE = (phase, fraction) -> {};

  /** {@code phase} is a few words for a person to read; {@code fraction} of the job is done. */
  void report(String phase, double fraction);

  /** Work asks this many times a second, and then ends with a {@link CancellationException}. */
  default boolean isCancelled() {
    return false;
  }
}
