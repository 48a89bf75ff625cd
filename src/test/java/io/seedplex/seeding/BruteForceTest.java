package io.seedplex.seeding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.seedplex.execution.JobResources;
import io.seedplex.model.Command;
import io.seedplex.model.InputException;
import io.seedplex.model.Result;
import io.seedplex.seeding.job.Problem;
import io.seedplex.seeding.reach.TailBounds;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks random commands on tiny multiplexes against trying every set of seeds. */
class BruteForceTest {
  private static final double[] COSTS = {0, 0.1, 0.5, 1, 1, 2, 5};

  /** A command's constraints, with sets of people as bit masks. */
  private record Rules(
      int include, int allowed, int audience, int hops, int count, double[] costs, double maxCost) {
    boolean permit(int seeds) {
      return (seeds & include) == include
          && (seeds & ~(allowed | include)) == 0
          && Integer.bitCount(seeds) <= count
          && Arrays.stream(BruteForceMultiplex.members(seeds)).mapToDouble(p -> costs[p]).sum()
              <= maxCost + 1e-9;
    }
  }

  @Test
  void everyConstraintHoldsAndEveryGuaranteeIsTrue() {
    int guarantees = 0;
    for (int seed = 0; seed < 200; seed++) {
      Random random = new Random(seed);
      BruteForceMultiplex tiny =
          new BruteForceMultiplex(
              random,
              random.nextInt(3) == 0
                  ? BruteForceMultiplex.ALL_MODELS
                  : BruteForceMultiplex.LIVE_MODELS);
      StringBuilder fields = new StringBuilder("'randomSeed':" + seed);
      Rules rules = randomRules(tiny, random, fields);
      long isfMaxEdges =
          random.nextInt(3) == 0 ? TestMultiplex.DISTRIBUTED : TestMultiplex.GATHERED;
      fields.append(randomMethod(random, isfMaxEdges == TestMultiplex.GATHERED));
      String name = "case " + seed + ": " + fields;
      JobResources resources = TestMultiplex.resources();
      long free = resources.memory().free();
      Problem problem =
          tiny.multiplex.problem(fields.toString(), randomPreviousSeeds(random), resources);
      if (!rules.permit(rules.include)) {
        assertThatThrownBy(() -> TestMultiplex.engine(isfMaxEdges).solve(problem, resources))
            .as(name)
            .isInstanceOf(InputException.class);
        continue;
      }

      Result result = TestMultiplex.engine(isfMaxEdges).solve(problem, resources);

      check(tiny, rules, result, name);
      guarantees += result.guarantee() == null ? 0 : 1;
      assertThat(resources.memory().free()).as(name).isEqualTo(free);
    }
    assertThat(guarantees).isGreaterThan(100);
  }

  @ParameterizedTest
  @ValueSource(strings = {"sketch", "simulation"})
  void eachPickOfIsfAddsTheMostThatAnyoneCould(String estimator) {
    for (int seed = 0; seed < 30; seed++) {
      Random random = new Random(seed);
      BruteForceMultiplex tiny = new BruteForceMultiplex(random, BruteForceMultiplex.LIVE_MODELS);
      int hops = 1 + random.nextInt(4);
      Result result =
          tiny.multiplex.solve(
              "'seedCount':3,'hops':%d,'estimator':'%s'".formatted(hops, estimator));
      int seeds = 0;
      for (String id : TestMultiplex.ids(result.seeds())) {
        int before = seeds;
        seeds |= 1 << BruteForceMultiplex.personOf(id);
        for (int other : BruteForceMultiplex.members(tiny.everyone())) {
          assertThat(tiny.reach(seeds, tiny.everyone(), hops))
              .as("case " + seed)
              .isGreaterThan(tiny.reach(before | 1 << other, tiny.everyone(), hops) - 0.06);
        }
      }
    }
  }

  private static void check(BruteForceMultiplex tiny, Rules rules, Result result, String name) {
    int seeds =
        TestMultiplex.ids(result.seeds()).stream()
            .mapToInt(id -> 1 << BruteForceMultiplex.personOf(id))
            .sum();
    assertThat(result.seeds()).as(name).hasSize(Integer.bitCount(seeds));
    assertThat(rules.permit(seeds)).as(name).isTrue();
    if (result.command().seedCount() != null) {
      assertThat(Arrays.stream(BruteForceMultiplex.members(~seeds)))
          .as(name)
          .noneMatch(p -> rules.permit(seeds | 1 << p));
    }
    double reach = tiny.reach(seeds, rules.audience, rules.hops);
    assertThat(result.reach().expected())
        .as(name)
        .isCloseTo(reach, within(0.02 * Math.max(1, reach)));
    assertThat(result.seeds().stream().mapToDouble(Result.Seed::gain).sum())
        .as(name)
        .isCloseTo(result.reach().expected(), within(1e-9));
    double best = best(tiny, rules, BruteForceMultiplex.PEOPLE);
    if (result.guarantee() == null) {
      assertThat(result.warnings()).as(name).anyMatch(warning -> warning.contains("no guarantee"));
      return;
    }
    assertThat(result.guarantee().ratio() * best).as(name).isLessThanOrEqualTo(reach + 1e-9);
    if (result.algorithm() == Command.Algorithm.ISF) {
      double kept = 1 - result.command().stability() - 0.03;
      double single = best(tiny, rules, Integer.bitCount(rules.include) + 1);
      double share =
          result.command().maxCost() == null
              ? TailBounds.GREEDY_RATIO
              : TailBounds.GREEDY_RATIO / 2;
      assertThat(reach)
          .as(name)
          .isGreaterThanOrEqualTo(kept * Math.max(single, share * best) - 0.02);
    }
  }

  private static double best(BruteForceMultiplex tiny, Rules rules, int maxSeeds) {
    return IntStream.range(0, 1 << BruteForceMultiplex.PEOPLE)
        .filter(seeds -> rules.permit(seeds) && Integer.bitCount(seeds) <= maxSeeds)
        .mapToDouble(seeds -> tiny.reach(seeds, rules.audience, rules.hops))
        .max()
        .orElseThrow();
  }

  private static Rules randomRules(BruteForceMultiplex tiny, Random random, StringBuilder fields) {
    int all = tiny.everyone();
    int include =
        maybe(
            "include",
            ExactReachTest.randomSubset(all, random, 1 + random.nextInt(2)),
            0,
            random,
            fields);
    int exclude =
        maybe("exclude", ExactReachTest.randomSubset(all, random, 2) & ~include, 0, random, fields);
    int candidates =
        maybe("candidates", ExactReachTest.randomSubset(all, random, 5), all, random, fields);
    int audience =
        maybe("audience", ExactReachTest.randomSubset(all, random, 4), all, random, fields);
    int hops = List.of(1, 2, 99).get(random.nextInt(3));
    fields.append(",'hops':").append(hops);
    double[] costs =
        random
            .ints(BruteForceMultiplex.PEOPLE, 0, COSTS.length)
            .mapToDouble(i -> COSTS[i])
            .toArray();
    for (int person = 0; person < BruteForceMultiplex.PEOPLE; person++) {
      tiny.multiplex.set(BruteForceMultiplex.account(person), null, costs[person]);
    }
    int limits = random.nextInt(4);
    int count = limits == 0 ? BruteForceMultiplex.PEOPLE : 1 + random.nextInt(4);
    double maxCost = limits > 1 ? Double.POSITIVE_INFINITY : random.nextInt(12) / 2.0;
    fields
        .append(limits == 0 ? "" : ",'seedCount':" + count)
        .append(limits > 1 ? "" : ",'maxCost':" + maxCost);
    return new Rules(include, candidates & ~exclude, audience, hops, count, costs, maxCost);
  }

  private static int maybe(
      String field, int mask, int otherwise, Random random, StringBuilder fields) {
    boolean given = random.nextInt(3) == 0;
    fields.append(given ? BruteForceMultiplex.selector(field, mask) : "");
    return given ? mask : otherwise;
  }

  private static String randomMethod(Random random, boolean fits) {
    List<String> algorithms = List.of("auto", "ksn", "ksn", "es", "bsn", "isf", "isf");
    return ",'algorithm':'%s','crossLayer':'%s'%s%s%s"
        .formatted(
            algorithms.get(random.nextInt(fits ? 7 : 5)),
            Command.CrossLayer.values()[random.nextInt(3)],
            List.of("", "", ",'estimator':'simulation'", ",'layerAlgorithm':'imm'")
                .get(random.nextInt(4)),
            random.nextInt(5) == 0 ? ",'epsilon':0.1" : "",
            random.nextInt(5) == 0 ? ",'stability':0.2" : "");
  }

  private static Problem.Previous randomPreviousSeeds(Random random) {
    return new Problem.Previous(
        Arrays.stream(BruteForceMultiplex.members(random.nextInt(1 << BruteForceMultiplex.PEOPLE)))
            .mapToObj(person -> new Result.Seed(1, 1, List.of(BruteForceMultiplex.account(person))))
            .toList(),
        0);
  }
}
