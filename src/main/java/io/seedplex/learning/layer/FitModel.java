package io.seedplex.learning.layer;

/** The rule by which a layer's exposures combine while it is learned. */
public enum FitModel {
  /** Each exposure is an independent try. */
  IC,
  /** The strengths of the exposures add up. */
  LT,
  /** The layer causes no adoption. */
  NO_INFLUENCE
}
