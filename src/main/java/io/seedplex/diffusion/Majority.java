package io.seedplex.diffusion;

/**
 * The model in which an account activates once half of the accounts with an arc to it are active.
 */
public final class Majority implements DiffusionModel {
  @Override
  public String name() {
    return "majority";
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
  public double push(double strength) {
    return 1;
  }

  @Override
  public double threshold(double draw, double fixed, int arcsIn) {
    return arcsIn / 2.0;
  }
}
