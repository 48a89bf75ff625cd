package io.seedplex.learning;

import io.seedplex.graph.EdgeWriter;

/**
 * The destination of a fit's tables, in the form that {@link Fit} describes. One thread calls it.
 */
public interface FitWriter {
  /**
   * Returns the writer of a layer's strengths, which will have at most {@code maxRows} edges. It is
   * asked for at most once, and used up before the next.
   */
  EdgeWriter layer(String name, long maxRows);

  /** Returns the writer of the chances to adopt unprompted. It is asked for last. */
  EdgeWriter unprompted();
}
