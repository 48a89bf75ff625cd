package io.seedplex.learning;

import io.seedplex.graph.EdgeWriter;

/**
 * The destination of the tables that learning produces, in the form that {@link Fit} describes. One
 * thread calls it.
 */
public interface FitWriter {
  /**
   * Returns the writer of a layer's strengths, which will have at most {@code maxRows} edges. This
   * is called at most once for each layer, and each writer is finished with before the next is
   * asked for.
   */
  EdgeWriter layer(String name, long maxRows);

  /**
   * Returns the writer of each account's chance to adopt without anybody's influence. This is
   * called after all calls to {@link #layer}.
   */
  EdgeWriter unprompted();
}
