package io.seedplex.diffusion;

/**
 * The model in which an account activates once the strengths of the arcs from active accounts reach
 * its fixed threshold.
 */
public final class FixedThreshold implements DiffusionModel {
  /** Allows for rounding, so that three strengths of 1/3 reach a threshold of 1. */
  private static final double TOLERANCE = 1e-6;

  @Override
  public String name() {
    return "threshold";
  }

  @Override
  public boolean hasGds() {
    return false;
  }

  @Override
  public boolean isRandom() {
    return false;
  }

  @Override
  public double threshold(double draw, double fixed, int arcsIn) {
    return fixed - TOLERANCE;
  }
}
