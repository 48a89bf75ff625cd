package io.seedplex.graph;

import io.seedplex.model.Keyword;

/** What an edge event does to its edge. The ordinals are stored, so the order must not change. */
public enum EdgeOp implements Keyword {
  SET,
  /** Adds to the edge's weight, as for one more interaction. */
  ADD,
  REMOVE
}
