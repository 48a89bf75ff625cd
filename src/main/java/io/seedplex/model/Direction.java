package io.seedplex.model;

/** The way in which a layer's stored edges become arcs, along which influence flows. */
public enum Direction implements Keyword {

  /** Influence flows from the edge's source to its target. */
  FORWARD,
  /** Influence flows from the edge's target to its source, which suits "follows" data. */
  REVERSE,
  /**
   * Influence flows both ways along an edge. If both a→b and b→a are stored, the larger of their
   * weights applies in each direction.
   */
  BOTH
}
