package io.seedplex.graph;

import java.util.Comparator;
import java.util.List;

/** A whole graph in one place: what files are read into, and what an export holds. */
public record Multiplex(List<Layer> layers, Identities identities, List<ErasureMark> erasures) {
  public Multiplex {
    layers = layers.stream().sorted(Comparator.comparing(Layer::name)).toList();
    erasures = List.copyOf(erasures);
  }

  public long edges() {
    return layers.stream().mapToLong(layer -> layer.edges().size()).sum();
  }
}
