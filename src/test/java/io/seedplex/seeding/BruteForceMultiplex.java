package io.seedplex.seeding;

import static java.util.Objects.requireNonNullElse;

import io.seedplex.model.AccountId;
import io.seedplex.model.Direction;
import io.seedplex.model.LayerDefinition;
import io.seedplex.model.Overweight;
import io.seedplex.model.Weights;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A random multiplex of a few people, with its exact reach from running every possible outcome of
 * the random draws round by round. Sets of people are bit masks. Each person has two linked ids,
 * such as "2" and "2b".
 */
final class BruteForceMultiplex {
  static final int PEOPLE = 6;
  static final List<String> LIVE_MODELS = List.of("IC", "LT");
  static final List<String> ALL_MODELS = List.of("IC", "LT", "LT", "threshold", "majority");

  private static final double[] WEIGHTS = {0, 0.1, 0.25, 0.5, 0.5, 0.8, 1, 2};

  final TestMultiplex multiplex = new TestMultiplex();

  /** The people who have an account in each layer. */
  final int[] inLayer;

  private final List<Account> accounts = new ArrayList<>();
  private final Map<List<Integer>, double[]> cache = new HashMap<>();

  /** An account that has arcs into it, with every outcome that its random draws can have. */
  private record Account(int layer, int person, List<Outcome> outcomes) {}

  /**
   * An outcome with this probability, in which the account activates if the set of active people
   * passes the test.
   */
  private record Outcome(double chance, IntPredicate activates) {}

  BruteForceMultiplex(Random random, List<String> models) {
    inLayer = new int[1 + random.nextInt(3)];
    for (int layer = 0; layer < inLayer.length; layer++) {
      addLayer(layer, random, models);
    }
    for (int person = 0; person < PEOPLE; person++) {
      multiplex.link(account(person), new AccountId("n0", person + "b"));
    }
  }

  static AccountId account(int person) {
    return new AccountId("n0", String.valueOf(person));
  }

  static int personOf(String id) {
    return id.charAt(0) - '0';
  }

  static int[] members(int mask) {
    return IntStream.range(0, PEOPLE).filter(person -> (mask >> person & 1) == 1).toArray();
  }

  static String selector(String field, int mask) {
    return Arrays.stream(members(mask))
        .mapToObj(person -> "{'layer':'n0','id':'" + person + "'}")
        .collect(Collectors.joining(",", ",'" + field + "':{'accounts':[", "]}"));
  }

  /**
   * Takes some people out of the spread, after all strengths and majorities have been worked out.
   */
  void convert(int people) {
    accounts.removeIf(account -> (people >> account.person & 1) == 1);
    cache.clear();
  }

  int everyone() {
    return Arrays.stream(inLayer).reduce(0, (a, b) -> a | b);
  }

  double reach(int seeds, int audience, int hops) {
    return Arrays.stream(members(audience)).mapToDouble(p -> chances(seeds, hops, -1)[p]).sum();
  }

  /** Returns the reach if influence cannot cross between layers. */
  double reachWithoutCrossing(int seeds, int audience, int hops) {
    double reach = 0;
    for (int person : members(audience)) {
      double missed = 1;
      for (int layer = 0; layer < inLayer.length; layer++) {
        missed *= 1 - chances(seeds, hops, layer)[person];
      }
      reach += 1 - missed;
    }
    return reach;
  }

  private double[] chances(int seeds, int hops, int onlyLayer) {
    return cache.computeIfAbsent(
        List.of(seeds, hops, onlyLayer),
        key -> {
          List<Account> acting =
              accounts.stream().filter(a -> onlyLayer < 0 || a.layer == onlyLayer).toList();
          double[] chances = new double[PEOPLE];
          enumerate(acting, new ArrayList<>(), 1, seeds, hops, chances);
          return chances;
        });
  }

  private static void enumerate(
      List<Account> acting,
      List<Outcome> drawn,
      double chance,
      int seeds,
      int hops,
      double[] sums) {
    if (drawn.size() < acting.size()) {
      for (Outcome outcome : acting.get(drawn.size()).outcomes) {
        drawn.add(outcome);
        enumerate(acting, drawn, chance * outcome.chance, seeds, hops, sums);
        drawn.remove(drawn.size() - 1);
      }
      return;
    }
    int active = seeds;
    for (int round = 0; round < Math.min(hops, PEOPLE); round++) {
      int before = active;
      for (int i = 0; i < acting.size(); i++) {
        active |= drawn.get(i).activates.test(before) ? 1 << acting.get(i).person : 0;
      }
    }
    for (int person = 0; person < PEOPLE; person++) {
      sums[person] += chance * (active >> person & 1);
    }
  }

  private void addLayer(int layer, Random random, List<String> models) {
    String model = models.get(random.nextInt(models.size()));
    Direction direction = Direction.values()[random.nextInt(3)];
    Weights rule = List.of(Weights.GIVEN, Weights.SHARE, Weights.tries(0.4)).get(random.nextInt(3));
    boolean keep = !models.equals(LIVE_MODELS) && random.nextBoolean();
    LayerDefinition definition =
        new LayerDefinition(
            "n" + layer,
            model,
            direction,
            rule,
            "all",
            random.nextInt(4) / 4.0,
            keep ? Overweight.KEEP : Overweight.NORMALIZE,
            null,
            null);
    Map<List<String>, Double> edges = new LinkedHashMap<>();
    while (edges.size() < (direction == Direction.BOTH ? 6 : 11) / inLayer.length) {
      List<String> pair = List.of(randomId(random), randomId(random));
      if (!pair.get(0).equals(pair.get(1))) {
        edges.put(pair, WEIGHTS[random.nextInt(WEIGHTS.length)]);
      }
    }
    Map<String, Map<String, Double>> into = new TreeMap<>();
    List<String> lines = new ArrayList<>();
    edges.forEach(
        (pair, weight) -> {
          lines.add(pair.get(0) + " " + pair.get(1) + " " + weight);
          inLayer[layer] |= 1 << personOf(pair.get(0)) | 1 << personOf(pair.get(1));
          for (int end = 0; end < 2; end++) {
            if (direction != (end == 0 ? Direction.FORWARD : Direction.REVERSE)) {
              into.computeIfAbsent(pair.get(end), id -> new TreeMap<>())
                  .merge(pair.get(1 - end), weight, Math::max);
            }
          }
        });
    multiplex.layer(definition, String.join(", ", lines));
    into.forEach(
        (id, arcs) -> accounts.add(new Account(layer, personOf(id), outcomes(definition, arcs))));
  }

  private static String randomId(Random random) {
    return random.nextInt(PEOPLE) + (random.nextInt(6) == 0 ? "b" : "");
  }

  private static List<Outcome> outcomes(LayerDefinition layer, Map<String, Double> arcs) {
    int[] from = arcs.keySet().stream().mapToInt(BruteForceMultiplex::personOf).toArray();
    double[] strengths = strengths(layer, arcs.values());
    Function<Integer, IntStream> acting =
        active -> IntStream.range(0, from.length).filter(i -> (active >> from[i] & 1) == 1);
    double[] sums = new double[1 << PEOPLE];
    Arrays.setAll(sums, active -> acting.apply(active).mapToDouble(i -> strengths[i]).sum());
    return switch (layer.model()) {
      case "IC" -> coins(from, strengths);
      case "LT" -> thresholds(sums);
      case "majority" ->
          List.of(new Outcome(1, active -> 2 * acting.apply(active).count() >= from.length));
      default ->
          List.of(
              new Outcome(
                  1,
                  active ->
                      acting.apply(active).count() > 0
                          && sums[active] >= layer.threshold() - 1e-6));
    };
  }

  private static double[] strengths(LayerDefinition layer, Collection<Double> weights) {
    double total = weights.stream().mapToDouble(w -> w).sum();
    double[] strengths =
        weights.stream()
            .mapToDouble(
                w ->
                    switch (layer.weights().rule()) {
                      case SHARE -> w == 0 ? 0 : w / total;
                      case GIVEN, LEARNED -> Math.min(1, w);
                      case TRIES -> 1 - Math.pow(1 - layer.weights().chance(), w);
                    })
            .toArray();
    boolean scaled = layer.model().equals("LT") && layer.overweight() == Overweight.NORMALIZE;
    double divisor = scaled ? Math.max(1, Arrays.stream(strengths).sum()) : 1;
    return Arrays.stream(strengths).map(strength -> strength / divisor).toArray();
  }

  private static List<Outcome> coins(int[] from, double[] strengths) {
    List<Outcome> outcomes = new ArrayList<>();
    for (int fired = 0; fired < 1 << from.length; fired++) {
      double chance = 1;
      int sources = 0;
      for (int i = 0; i < from.length; i++) {
        chance *= (fired >> i & 1) == 1 ? strengths[i] : 1 - strengths[i];
        sources |= (fired >> i & 1) << from[i];
      }
      int live = sources;
      if (chance > 0) {
        outcomes.add(new Outcome(chance, active -> (active & live) != 0));
      }
    }
    return outcomes;
  }

  /** A uniform threshold matters only by which two of the possible sums it falls between. */
  private static List<Outcome> thresholds(double[] sums) {
    TreeSet<Double> cuts = new TreeSet<>(List.of(1.0));
    Arrays.stream(sums).filter(sum -> sum > 0 && sum < 1).forEach(cuts::add);
    return cuts.stream()
        .map(
            cut ->
                new Outcome(
                    cut - requireNonNullElse(cuts.lower(cut), 0.0), active -> sums[active] >= cut))
        .toList();
  }
}
