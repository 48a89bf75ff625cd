package io.seedplex.graph;

/**
 * A receiver of changes to one table of edges. The changes take effect in the order of the calls.
 */
public interface EdgeWriter {
  /** Sets, adds to or removes one edge. {@code time} is in epoch milliseconds. */
  void edge(EdgeOp op, String source, String target, double weight, long time);

  /**
   * Sets an edge, unless it exists with a smaller weight and has not expired by {@code time}. Among
   * equal weights the latest time is kept, so the order of such changes makes no difference.
   */
  void keepLeast(String source, String target, double weight, long time);

  /** Removes every edge that {@code id} has so far. */
  void drop(String id);

  /** Removes the edges so far into {@code target} whose sources start with {@code prefix}. */
  void dropInto(String target, String prefix);
}
