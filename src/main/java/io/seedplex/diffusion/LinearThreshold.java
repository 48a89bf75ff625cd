package io.seedplex.diffusion;

/**
 * The linear threshold model (LT): an account activates once the strengths of the arcs from active
 * accounts reach a uniformly random threshold.
 */
public final class LinearThreshold implements DiffusionModel {
  @Override
  public String name() {
    return "LT";
  }

  @Override
  public boolean hasGds() {
    return true;
  }

  @Override
  public LiveArcs liveArcs() {
    return LiveArcs.AT_MOST_ONE;
  }
}
