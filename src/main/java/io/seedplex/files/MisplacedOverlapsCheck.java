package io.seedplex.files;

import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.Layer;
import io.seedplex.graph.Multiplex;
import io.seedplex.model.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Notices a table of the same people that was given as a network, which reads without an error. */
final class MisplacedOverlapsCheck {
  /** The share of a column's ids that must be in one other layer. */
  private static final double MOST = 0.8;

  private MisplacedOverlapsCheck() {}

  static Stream<String> warnings(Multiplex multiplex) {
    if (multiplex.identities().links().size() > 0) {
      return Stream.empty();
    }
    return multiplex.layers().stream()
        .filter(layer -> pairsUpTwoOthers(layer, multiplex))
        .map(
            layer ->
                "the layer %s only pairs ids of two other layers; if those are the same people, give its file with --overlaps"
                    .formatted(InputException.quote(layer.name())));
  }

  private static boolean pairsUpTwoOthers(Layer layer, Multiplex multiplex) {
    EdgeTable edges = layer.edges();
    if (edges.size() == 0 || edges.accounts().size() < MOST * 2 * edges.size()) {
      return false;
    }
    int[] sources = IntStream.range(0, edges.size()).map(edges::source).toArray();
    int[] targets =
        IntStream.range(0, edges.accounts().size())
            .filter(id -> edges.firstInto(id) < edges.firstInto(id + 1))
            .toArray();
    List<Layer> others =
        multiplex.layers().stream()
            .filter(other -> !other.definition().idSpace().equals(layer.definition().idSpace()))
            .toList();
    return others.stream()
        .filter(a -> holds(a, edges, sources))
        .anyMatch(
            a ->
                others.stream()
                    .anyMatch(b -> !b.name().equals(a.name()) && holds(b, edges, targets)));
  }

  private static boolean holds(Layer other, EdgeTable edges, int[] ids) {
    return Arrays.stream(ids)
            .filter(id -> other.edges().accounts().indexOf(edges.accounts().get(id)) >= 0)
            .count()
        >= MOST * ids.length;
  }
}
