package io.seedplex.learning.layer;

/** The diffusion model that is assumed for a layer while its strengths are learned. */
public enum FitModel {
  /**
   * Independent cascade: each arc from an earlier adopter has its own, independent chance to cause
   * an adoption.
   */
  IC,
  /**
   * Linear threshold: the strengths of the arcs from earlier adopters add up to the chance of an
   * adoption.
   */
  LT,
  /** The layer causes no adoption. */
  NO_INFLUENCE
}
