package io.seedplex.files;

import io.seedplex.graph.Layer;
import io.seedplex.graph.Multiplex;
import io.seedplex.graph.SortedIds;
import io.seedplex.model.InputException;
import java.util.List;
import java.util.stream.IntStream;

/** Notices layers that look like views of the same people, but that nothing joins. */
final class EqualIdsCheck {
  /** So many of the smaller layer's ids are looked up in the larger. */
  private static final int PROBES = 200;

  private static final double MANY = 0.2;

  private EqualIdsCheck() {}

  static List<String> warnings(Multiplex multiplex) {
    if (multiplex.identities().links().size() > 0) {
      return List.of();
    }
    List<Layer> layers = multiplex.layers();
    for (int i = 0; i < layers.size(); i++) {
      for (Layer other : layers.subList(i + 1, layers.size())) {
        Layer layer = layers.get(i);
        if (!layer.definition().idSpace().equals(other.definition().idSpace())
            && shareMany(layer.edges().accounts(), other.edges().accounts())) {
          return List.of(
              "the layers %s and %s have many equal ids but no links, so these count as different people; --id-space NAME joins equal ids (idSpace in a manifest), and --overlaps FILE links others"
                  .formatted(
                      InputException.quote(layer.name()), InputException.quote(other.name())));
        }
      }
    }
    return List.of();
  }

  private static boolean shareMany(SortedIds left, SortedIds right) {
    SortedIds smaller = left.size() <= right.size() ? left : right;
    SortedIds larger = left.size() <= right.size() ? right : left;
    int probes = Math.min(PROBES, smaller.size());
    long shared =
        IntStream.range(0, probes)
            .mapToObj(probe -> smaller.get((int) ((long) probe * smaller.size() / probes)))
            .filter(id -> larger.indexOf(id) >= 0)
            .count();
    return shared > 1 && shared >= MANY * probes;
  }
}
