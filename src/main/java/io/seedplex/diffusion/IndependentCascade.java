package io.seedplex.diffusion;

/**
 * The independent cascade model (IC): each arc from a newly active account has one try to activate
 * its target, with the arc's strength as the probability.
 */
public final class IndependentCascade implements DiffusionModel {
  @Override
  public String name() {
    return "IC";
  }

  @Override
  public boolean hasGds() {
    return true;
  }

  @Override
  public LiveArcs liveArcs() {
    return LiveArcs.INDEPENDENT;
  }
}
