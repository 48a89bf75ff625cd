package io.seedplex.files;

import static org.assertj.core.api.Assertions.assertThat;

import io.seedplex.graph.EdgeFixtures;
import io.seedplex.graph.Identities;
import io.seedplex.graph.Layer;
import io.seedplex.graph.Multiplex;
import io.seedplex.model.LayerDefinition;
import java.util.List;
import org.junit.jupiter.api.Test;

class MisplacedOverlapsCheckTest {
  @Test
  void aTableOfPairsIsPointedOutAndASmallNetworkIsNot() {
    assertThat(warningsWith("a 1, c 2"))
        .singleElement()
        .asString()
        .contains("\"third\"", "--overlaps");
    assertThat(warningsWith("a 1, a 2, a 3")).isEmpty();
    assertThat(warningsWith("a p, c q")).isEmpty();
  }

  private static List<String> warningsWith(String third) {
    List<Layer> layers =
        List.of(layer("friends", "a b, b c"), layer("forum", "1 2, 2 3"), layer("third", third));
    return MisplacedOverlapsCheck.warnings(new Multiplex(layers, Identities.NONE, List.of()))
        .toList();
  }

  private static Layer layer(String name, String edges) {
    return new Layer(LayerDefinition.defaults(name), true, EdgeFixtures.table(edges));
  }
}
