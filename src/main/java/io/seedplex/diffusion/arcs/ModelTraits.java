package io.seedplex.diffusion.arcs;

import java.util.List;

/**
 * What follows from the models and strengths of one or more layers.
 *
 * @param reversible whether reverse samples are exact
 * @param submodular whether a guarantee can be proven
 * @param random false if every cascade is the same
 */
public record ModelTraits(boolean reversible, boolean submodular, boolean random) {
  public static ModelTraits of(List<ArcStatistics> layers) {
    return new ModelTraits(
        layers.stream().allMatch(layer -> layer.traits().reversible),
        layers.stream().allMatch(layer -> layer.traits().submodular),
        layers.stream().anyMatch(layer -> layer.traits().random));
  }
}
