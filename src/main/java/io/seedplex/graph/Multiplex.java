package io.seedplex.graph;

import io.seedplex.model.LayerSettings;
import java.time.Instant;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A whole graph in one process. Files are read into one, and an export is written from one.
 *
 * @param fit what has been learned from adoptions; null if nothing has
 */
public record Multiplex(
    List<Layer> layers,
    Identities identities,
    List<ErasureMark> erasures,
    Adoptions adoptions,
    @Nullable Fit fit) {
  public Multiplex {
    layers = layers.stream().sorted(Comparator.comparing(Layer::name)).toList();
    erasures = List.copyOf(erasures);
  }

  public Multiplex(List<Layer> layers, Identities identities, List<ErasureMark> erasures) {
    this(layers, identities, erasures, Adoptions.NONE, null);
  }

  public Multiplex withFit(@Nullable Fit other) {
    return new Multiplex(layers, identities, erasures, adoptions, other);
  }

  /** Returns one of the layers as a job with these overrides sees it at {@code asOf}. */
  public LayerSnapshot snapshot(Layer layer, LayerSettings overrides, Instant asOf) {
    return layer.snapshot(overrides, asOf, fit == null ? null : fit.layer(layer.name()));
  }

  public long edges() {
    return layers.stream().mapToLong(layer -> layer.edges().size()).sum();
  }

  public long heapBytes() {
    return layers.stream().mapToLong(layer -> layer.edges().heapBytes()).sum()
        + identities.links().heapBytes()
        + identities.attributes().heapBytes()
        + adoptions.table().heapBytes()
        + (fit == null ? 0 : fit.heapBytes());
  }
}
