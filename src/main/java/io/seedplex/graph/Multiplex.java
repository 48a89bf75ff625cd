package io.seedplex.graph;

import java.util.Comparator;
import java.util.List;

/** A whole graph in one process. Files are read into one, and an export is written from one. */
public record Multiplex(List<Layer> layers, Identities identities, List<ErasureMark> erasures) {
  public Multiplex {
    layers = layers.stream().sorted(Comparator.comparing(Layer::name)).toList();
    erasures = List.copyOf(erasures);
  }

  public long edges() {
    return layers.stream().mapToLong(layer -> layer.edges().size()).sum();
  }
}
