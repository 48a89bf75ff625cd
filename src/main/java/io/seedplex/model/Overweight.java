package io.seedplex.model;

/** What is done when, under LT, the strengths of the arcs into one account sum to more than 1. */
public enum Overweight implements Keyword {

  /** The strengths are scaled so that they sum to 1. */
  NORMALIZE,

  /** The strengths stay as they are. Such a layer can only be simulated, and has no guarantee. */
  KEEP
}
