package io.seedplex.diffusion;

/**
 * The way in which a model's cascade can be decided in advance, by drawing the arcs that will carry
 * it (the live-edge form of Kempe, Kleinberg and Tardos). A person is then reached exactly if a
 * path of live arcs leads to them from a seed, and such paths can be traced backward.
 */
public enum LiveArcs {
  /** The model has no such form. */
  NONE,
  /** Each arc is live independently, with its push as the probability. */
  INDEPENDENT,
  /**
   * At most one arc into an account is live, each with its push as the probability. If those sum to
   * more than 1, the layer's {@code overweight} setting applies.
   */
  AT_MOST_ONE
}
