package io.seedplex.files;

import static io.seedplex.model.InputException.quote;

import io.seedplex.graph.Layer;
import io.seedplex.graph.Multiplex;
import io.seedplex.graph.SortedIds;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A check for layers that seem to hold the same people although nothing joins them. It warns if the
 * multiplex has no links, and two layers in different id spaces have many equal ids, as when both
 * friends.csv and mail.csv have "ann" and "bo".
 */
final class EqualIdsCheck {
  /** This many evenly spaced ids of the smaller layer are looked up in the larger one. */
  private static final int SAMPLED_IDS = 200;

  private static final double MIN_SHARED_FRACTION = 0.2;

  private EqualIdsCheck() {}

  static Stream<String> warnings(Multiplex multiplex) {
    if (multiplex.identities().links().size() > 0) {
      return Stream.empty();
    }
    List<Layer> layers = multiplex.layers();
    for (int i = 0; i < layers.size(); i++) {
      for (Layer other : layers.subList(i + 1, layers.size())) {
        Layer layer = layers.get(i);
        if (!layer.definition().idSpace().equals(other.definition().idSpace())
            && shareManyIds(layer.edges().accounts(), other.edges().accounts())) {
          return Stream.of(
              "the layers %s and %s have many equal ids but no links, so these count as different people; --id-space NAME joins equal ids (idSpace in a manifest), and --overlaps FILE links others"
                  .formatted(quote(layer.name()), quote(other.name())));
        }
      }
    }
    return Stream.empty();
  }

  private static boolean shareManyIds(SortedIds left, SortedIds right) {
    SortedIds smaller = left.size() <= right.size() ? left : right;
    SortedIds larger = left.size() <= right.size() ? right : left;
    int samples = Math.min(SAMPLED_IDS, smaller.size());
    long shared =
        IntStream.range(0, samples)
            .mapToObj(i -> smaller.get((int) ((long) i * smaller.size() / samples)))
            .filter(id -> larger.indexOf(id) >= 0)
            .count();
    return shared > 1 && shared >= MIN_SHARED_FRACTION * samples;
  }
}
