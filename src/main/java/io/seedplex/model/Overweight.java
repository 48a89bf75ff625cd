package io.seedplex.model;

/**
 * What is done when, under the linear threshold model, the strengths of the arcs into one account
 * sum to more than 1.
 */
public enum Overweight implements Keyword {

  /** The strengths into the account are scaled so that they sum to 1. */
  NORMALIZE,

  /**
   * The strengths into the account keep their sum above 1. Such a layer can only be simulated, and
   * has no guarantee.
   */
  KEEP
}
