package io.seedplex.graph;

import io.seedplex.model.LayerDefinition;
import io.seedplex.model.LayerSettings;
import java.time.Instant;

/**
 * One network of the multiplex, as it is stored.
 *
 * @param declared false if only edges have named the layer, so that its definition is the default
 */
public record Layer(LayerDefinition definition, boolean declared, EdgeTable edges) {
  public String name() {
    return definition.layer();
  }

  /** Returns the layer as a job with these overrides sees it at {@code asOf}. */
  public LayerSnapshot snapshot(LayerSettings overrides, Instant asOf) {
    LayerDefinition effective = definition.with(overrides);
    long now = asOf.toEpochMilli();
    EdgeTable stored = edges.unexpired(definition.ageing(), now);
    EdgeTable seen =
        overrides.expireAfter() == null ? stored : edges.unexpired(effective.ageing(), now);
    // Events may leave behind an empty layer that was never declared. It is no part of the graph,
    // so it must not change the fingerprint.
    long fingerprint = declared || stored.size() > 0 ? Fingerprint.of(definition, stored) : 0;
    LayerSummary summary =
        new LayerSummary(effective, declared, seen.accounts().size(), seen.size(), fingerprint);
    return new LayerSnapshot(summary, seen, asOf);
  }
}
