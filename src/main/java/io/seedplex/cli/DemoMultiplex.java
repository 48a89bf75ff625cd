package io.seedplex.cli;

import io.seedplex.graph.EdgeChanges;
import io.seedplex.graph.EdgeOp;
import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.Identities;
import io.seedplex.graph.IdentityWriter;
import io.seedplex.graph.Layer;
import io.seedplex.graph.Multiplex;
import io.seedplex.model.AccountId;
import io.seedplex.model.Ageing;
import io.seedplex.model.Direction;
import io.seedplex.model.LayerDefinition;
import io.seedplex.model.LayerSettings;
import io.seedplex.model.Weights;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * The multiplex that {@code demo} uses when it is given no input: three generated follower networks
 * with different sizes and models, where some people are on several.
 */
final class DemoMultiplex {
  private static final int OVERLAPPING = 1500;

  private record Network(
      String name, String model, Weights weights, String idPrefix, int accounts, int follows) {}

  private static final List<Network> NETWORKS =
      List.of(
          new Network("microblog", "IC", Weights.tries(0.04), "m", 12_000, 6),
          new Network("photos", "LT", Weights.tries(0.05), "p", 8000, 5),
          new Network("checkins", "IC", Weights.tries(0.08), "c", 4000, 3));

  private DemoMultiplex() {}

  static Multiplex generate() {
    Random random = new Random(1);
    EdgeChanges links = new EdgeChanges();
    IdentityWriter identities = new IdentityWriter(links, new EdgeChanges());
    for (int person = 0; person < OVERLAPPING; person++) {
      // Early accounts have the most followers, and these are the ones that get linked.
      identities.link(
          popular(NETWORKS.get(0), person, random),
          popular(NETWORKS.get(1 + person % 2), person / 2, random));
    }
    return new Multiplex(
        NETWORKS.stream().map(network -> layer(network, random)).toList(),
        new Identities(links.applyTo(EdgeTable.EMPTY, Ageing.NONE), EdgeTable.EMPTY),
        List.of());
  }

  private static AccountId popular(Network network, int rank, Random random) {
    return new AccountId(network.name, network.idPrefix + (3 * rank + random.nextInt(3)));
  }

  /**
   * Builds a layer by preferential attachment: each new account follows earlier ones with a
   * probability in proportion to the edges that they already have.
   */
  private static Layer layer(Network network, Random random) {
    EdgeChanges edges = new EdgeChanges();
    IntArrayList ends = IntArrayList.toList(IntStream.range(0, 20));
    for (int newcomer = ends.size(); newcomer < network.accounts; newcomer++) {
      for (int i = 0; i < network.follows; i++) {
        int followed = ends.getInt(random.nextInt(ends.size()));
        edges.edge(EdgeOp.SET, network.idPrefix + newcomer, network.idPrefix + followed, 1, 0);
        ends.add(followed);
        ends.add(newcomer);
      }
    }
    LayerSettings settings =
        new LayerSettings(
            network.model, Direction.REVERSE, network.weights, null, null, null, null, null);
    LayerDefinition definition = LayerDefinition.defaults(network.name).with(settings);
    return new Layer(definition, true, edges.applyTo(EdgeTable.EMPTY, Ageing.NONE));
  }
}
