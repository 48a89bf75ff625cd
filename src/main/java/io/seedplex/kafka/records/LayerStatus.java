package io.seedplex.kafka.records;

import io.seedplex.model.LayerDefinition;
import org.jspecify.annotations.Nullable;

/**
 * A layer as the coordinator knows it.
 *
 * @param partition of the work topic; whoever has that partition owns the layer
 * @param instance the owner, as of its last report of the sizes
 */
public record LayerStatus(
    LayerDefinition definition,
    boolean declared,
    int partition,
    int accounts,
    int edges,
    @Nullable String instance) {}
