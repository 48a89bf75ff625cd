package io.seedplex.graph;

import io.seedplex.model.LayerDefinition;

/**
 * The facts about a layer that a job knows without holding its edges.
 *
 * @param definition the layer's definition with the job's overrides applied
 * @param fingerprint the hash of the layer as it is stored, which the overrides do not affect
 */
public record LayerSummary(
    LayerDefinition definition, boolean declared, int accounts, int edges, long fingerprint) {
  public String name() {
    return definition.layer();
  }
}
