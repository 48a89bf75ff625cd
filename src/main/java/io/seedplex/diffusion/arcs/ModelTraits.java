package io.seedplex.diffusion.arcs;

import java.util.List;

/**
 * The properties of one or more layers that decide which methods can be used on them.
 *
 * @param hasLiveArcs whether every layer's model has {@code LiveArcs}, so that reverse-reachable
 *     sets are exact
 * @param submodular whether reach is submodular, so that a guarantee can be proven
 * @param random false if the same seeds always give the same cascade
 */
public record ModelTraits(boolean hasLiveArcs, boolean submodular, boolean random) {
  public static ModelTraits of(List<ArcStatistics> layers) {
    return new ModelTraits(
        layers.stream().allMatch(layer -> layer.traits().hasLiveArcs),
        layers.stream().allMatch(layer -> layer.traits().submodular),
        layers.stream().anyMatch(layer -> layer.traits().random));
  }
}
