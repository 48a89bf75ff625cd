package io.seedplex.diffusion;

/**
 * The way in which a model's cascade can be decided in advance, by drawing the arcs that will carry
 * it (the live-edge form of Kempe, Kleinberg and Tardos). A person is then reached exactly if a
 * path of live arcs leads to them from a seed, and such paths can be traced backward.
 */
public enum LiveArcs {
  /** The model's cascades cannot be decided in advance, and must be simulated forward. */
  NONE,
  /**
   * Each arc is live (carries the cascade) independently, with the probability that {@link
   * DiffusionModel#push} gives for its strength.
   */
  INDEPENDENT,
  /**
   * At most one arc into an account is live (carries the cascade), each with the probability that
   * {@link DiffusionModel#push} gives for its strength. If the probabilities sum to more than 1,
   * the layer's {@code overweight} setting applies.
   */
  AT_MOST_ONE
}
