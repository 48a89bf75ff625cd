package io.seedplex.experiments;

import io.seedplex.graph.EdgeChanges;
import io.seedplex.graph.EdgeOp;
import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.Identities;
import io.seedplex.graph.IdentityWriter;
import io.seedplex.graph.Layer;
import io.seedplex.graph.Multiplex;
import io.seedplex.model.AccountId;
import io.seedplex.model.Ageing;
import io.seedplex.model.LayerDefinition;
import io.seedplex.model.LayerSettings;
import io.seedplex.model.Weights;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntLinkedOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * The generator of synthetic multiplexes.
 *
 * <p>Each layer draws from its own stream of random numbers. So asking for more layers or more
 * overlap only adds to the multiplex and changes nothing else in it, which lets a sweep vary one
 * thing at a time.
 */
public final class MultiplexGenerator {
  /** Weights are rounded up to six decimals, which keeps the files short. */
  private static final double WEIGHT_STEPS = 1e6;

  private final GeneratorOptions options;

  private interface EdgeSink {
    void add(int source, int target);
  }

  private MultiplexGenerator(GeneratorOptions options) {
    this.options = options;
  }

  public static Multiplex generate(GeneratorOptions options) {
    return new MultiplexGenerator(options).multiplex();
  }

  /** Draws a weight that is uniform in (0, max]. */
  static double weight(SplittableRandom random, double max) {
    return Math.min(max, Math.ceil((1 - random.nextDouble()) * max * WEIGHT_STEPS) / WEIGHT_STEPS);
  }

  private Multiplex multiplex() {
    SplittableRandom random = new SplittableRandom(options.randomSeed());
    List<Layer> layers = new ArrayList<>();
    EdgeChanges links = new EdgeChanges();
    IdentityWriter identities = new IdentityWriter(links, new EdgeChanges());
    List<AccountId> inFirst = List.of();
    for (int index = 0; index < options.layers(); index++) {
      layers.add(layer(index, random.split()));
      List<AccountId> here = overlapping(index, random.split());
      for (int person = 0; person < inFirst.size(); person++) {
        identities.link(inFirst.get(person), here.get(person));
      }
      inFirst = index == 0 ? here : inFirst;
    }
    return new Multiplex(
        layers,
        new Identities(links.applyTo(EdgeTable.EMPTY, Ageing.NONE), EdgeTable.EMPTY),
        List.of());
  }

  /** A layer's name, with leading zeros so that the names sort like their numbers. */
  private String name(int index) {
    int digits = Integer.toString(options.layers() - 1).length();
    return String.format(Locale.ROOT, "net%0" + digits + "d", index);
  }

  private Layer layer(int index, SplittableRandom random) {
    EdgeChanges edges = new EdgeChanges();
    int[] numbers = new int[options.accounts()];
    Arrays.setAll(numbers, account -> edges.number(Integer.toString(account)));
    SplittableRandom weights = random.split();
    EdgeSink sink =
        (source, target) -> {
          double weight = weight(weights, options.maxWeight());
          edges.edge(EdgeOp.SET, numbers[source], numbers[target], weight, 0);
        };
    switch (options.kind()) {
      case BA -> attachPreferentially(random, sink);
      case ER -> joinUniformly(random, sink);
    }
    String model = options.models().get(index % options.models().size());
    LayerDefinition definition =
        LayerDefinition.defaults(name(index))
            .with(new LayerSettings(model, null, Weights.GIVEN, null, null, null, null, null));
    return new Layer(definition, true, edges.applyTo(EdgeTable.EMPTY, Ageing.NONE));
  }

  /**
   * Draws Barabasi-Albert edges. An account appears in {@code ends} once for each of its edges, so
   * a uniform draw from that list picks accounts in proportion to their degree.
   */
  private void attachPreferentially(SplittableRandom random, EdgeSink sink) {
    IntArrayList ends = new IntArrayList();
    IntSet sources = new IntLinkedOpenHashSet(IntStream.range(0, options.degree()).toArray());
    for (int newcomer = options.degree(); newcomer < options.accounts(); newcomer++) {
      while (sources.size() < options.degree()) {
        sources.add(ends.getInt(random.nextInt(ends.size())));
      }
      for (int source : sources.toIntArray()) {
        sink.add(source, newcomer);
        ends.add(source);
        ends.add(newcomer);
      }
      sources.clear();
    }
  }

  private void joinUniformly(SplittableRandom random, EdgeSink sink) {
    int wanted = options.accounts() * options.degree();
    LongSet drawn = new LongOpenHashSet(wanted);
    while (drawn.size() < wanted) {
      int source = random.nextInt(options.accounts());
      int target = random.nextInt(options.accounts());
      if (source != target && drawn.add((long) source << 32 | target)) {
        sink.add(source, target);
      }
    }
  }

  /**
   * Picks the layer's overlapping accounts by a partial Fisher-Yates shuffle, so a larger overlap
   * extends a smaller one.
   */
  private List<AccountId> overlapping(int index, SplittableRandom random) {
    int[] accounts = IntStream.range(0, options.accounts()).toArray();
    String layer = name(index);
    List<AccountId> chosen = new ArrayList<>();
    for (int i = 0; i < options.overlap(); i++) {
      int place = random.nextInt(i, accounts.length);
      chosen.add(new AccountId(layer, Integer.toString(accounts[place])));
      accounts[place] = accounts[i];
    }
    return chosen;
  }
}
