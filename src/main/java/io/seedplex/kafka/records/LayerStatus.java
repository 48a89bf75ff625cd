package io.seedplex.kafka.records;

import io.seedplex.model.LayerDefinition;
import org.jspecify.annotations.Nullable;

/**
 * A layer's definition, owner and size, as the coordinator stores it and puts it on the status
 * topic.
 *
 * @param declared false if the layer exists only because an edge named it
 * @param partition the partition of the work topic whose task owns the layer
 * @param instance the instance that last reported the layer's size
 */
public record LayerStatus(
    LayerDefinition definition,
    boolean declared,
    int partition,
    int accounts,
    int edges,
    @Nullable String instance) {
  public LayerStatus declaredAs(LayerDefinition changed) {
    return new LayerStatus(changed, true, partition, accounts, edges, instance);
  }

  public LayerStatus withSize(int accountCount, int edgeCount, String owner) {
    return new LayerStatus(definition, declared, partition, accountCount, edgeCount, owner);
  }
}
