package io.seedplex.model;

/** The way in which a layer's stored edges become arcs, along which influence flows. */
public enum Direction implements Keyword {

  /** An arc runs from the edge's source to its target. */
  FORWARD,
  /** An arc runs from the target to the source, which suits "follows" data. */
  REVERSE,
  /** An arc runs each way. If the edge is stored both ways, both arcs get the larger weight. */
  BOTH
}
