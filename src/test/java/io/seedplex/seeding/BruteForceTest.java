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
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Checks random commands on tiny multiplexes against trying every set of seeds. */
class BruteForceTest {
  private static final double[] COSTS = {0, 0.1, 0.5, 1, 1, 2, 5};

  /** A command's constraints, with sets of people as bit masks. */
  private record Rules(
      int include,
      int allowed,
      int audience,
      int hops,
      int count,
      double[] costs,
      double maxCost,
      double target) {
    Rules withCount(int seeds) {
      return new Rules(include, allowed, audience, hops, seeds, costs, maxCost, target);
    }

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
    for (int seed = 0; seed < 240; seed++) {
      Random random = new Random(seed);
      BruteForceMultiplex tiny =
          new BruteForceMultiplex(
              random,
              random.nextInt(3) == 0
                  ? BruteForceMultiplex.ALL_MODELS
                  : BruteForceMultiplex.LIVE_MODELS);
      StringBuilder fields = new StringBuilder("'randomSeed':" + seed);
      RandomSelectors selectors = new RandomSelectors(tiny, random);
      Rules rules = randomRules(tiny, selectors, random, fields);
      long isfMaxEdges =
          random.nextInt(3) == 0 ? TestMultiplex.DISTRIBUTED : TestMultiplex.GATHERED;
      fields.append(randomMethod(random, isfMaxEdges == TestMultiplex.GATHERED));
      String name = "case " + seed + ": " + fields;
      JobResources resources = TestMultiplex.resources();
      long free = resources.memory().free();
      Problem problem =
          tiny.multiplex.problem(
              fields.toString(),
              new Problem.Previous(
                  RandomSelectors.seeds(random.nextInt(1 << BruteForceMultiplex.PEOPLE)),
                  0,
                  selectors.campaigns),
              resources);
      if (!rules.permit(rules.include) || rules.audience == 0) {
        assertThatThrownBy(() -> TestMultiplex.engine(isfMaxEdges).solve(problem, resources))
            .as(name)
            .isInstanceOf(InputException.class);
        continue;
      }

      Result result = TestMultiplex.engine(isfMaxEdges).solve(problem, resources);

      check(tiny, rules.target > 0 ? rules.withCount(result.seeds().size()) : rules, result, name);
      checkTarget(tiny, rules, result, name);
      checkReasons(tiny, rules, result, name);
      checkAlternates(tiny, rules, result, name);
      guarantees += result.guarantee() == null ? 0 : 1;
      assertThat(resources.memory().free()).as(name).isEqualTo(free);
    }
    assertThat(guarantees).isGreaterThan(120);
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
    int seeds = mask(people(result.seeds()));
    assertThat(result.seeds()).as(name).hasSize(Integer.bitCount(seeds));
    assertThat(rules.permit(seeds)).as(name).isTrue();
    if (result.command().seedCount() != null && rules.target == 0) {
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
    if (result.algorithm() == Command.Algorithm.ISF
        && (rules.target == 0 || result.command().maxCost() == null)) {
      double kept = 1 - result.command().stability() - 0.03;
      double single = best(tiny, rules, Math.min(rules.count, Integer.bitCount(rules.include) + 1));
      double share =
          result.command().maxCost() == null
              ? TailBounds.GREEDY_RATIO
              : TailBounds.GREEDY_RATIO / 2;
      assertThat(reach)
          .as(name)
          .isGreaterThanOrEqualTo(kept * Math.max(single, share * best) - 0.02);
    }
  }

  private static void checkTarget(
      BruteForceMultiplex tiny, Rules rules, Result result, String name) {
    if (rules.target == 0) {
      return;
    }
    List<Integer> people = people(result.seeds());
    assertThat(rules.permit(mask(people))).as(name).isTrue();
    double reach = tiny.reach(mask(people), rules.audience, rules.hops);
    if (result.warnings().stream().anyMatch(warning -> warning.contains("cannot be met"))) {
      assertThat(reach).as(name).isLessThan(1.01 * rules.target);
      return;
    }
    assertThat(reach).as(name).isGreaterThan(0.985 * rules.target);
    boolean isPrefix =
        result.algorithm() != Command.Algorithm.ES && result.command().stability() == 0;
    if (isPrefix && people.size() > Integer.bitCount(rules.include)) {
      assertThat(tiny.reach(mask(people.subList(0, people.size() - 1)), rules.audience, rules.hops))
          .as(name)
          .isLessThan(1.01 * rules.target);
    }
  }

  private static void checkReasons(
      BruteForceMultiplex tiny, Rules rules, Result result, String name) {
    assertThat(result.explanation().audience())
        .as(name)
        .isEqualTo(Integer.bitCount(rules.audience));
    for (Result.Seed seed :
        Stream.concat(
                result.seeds().stream(),
                Stream.ofNullable(result.alternates()).flatMap(List::stream))
            .toList()) {
      int person = people(List.of(seed)).get(0);
      assertThat(seed.included()).as(name).isEqualTo((rules.include >> person & 1) == 1);
      assertThat(seed.cost()).as(name).isEqualTo(rules.costs[person]);
      assertThat(seed.alone())
          .as(name)
          .isCloseTo(tiny.reach(1 << person, rules.audience, rules.hops), within(0.07));
    }
  }

  private static void checkAlternates(
      BruteForceMultiplex tiny, Rules rules, Result result, String name) {
    Integer wanted = result.command().alternates();
    if (wanted == null) {
      assertThat(result.alternates()).as(name).isNull();
      return;
    }
    int seeds = mask(people(result.seeds()));
    IntToDoubleFunction gain =
        person ->
            tiny.reach(seeds | 1 << person, rules.audience, rules.hops)
                - tiny.reach(seeds, rules.audience, rules.hops);
    int possible =
        mask(
            Arrays.stream(BruteForceMultiplex.members(rules.allowed & ~seeds))
                .filter(
                    person ->
                        rules
                            .withCount(BruteForceMultiplex.PEOPLE)
                            .permit(rules.include | 1 << person))
                .boxed()
                .toList());
    List<Integer> listed = people(result.alternates());
    assertThat(listed)
        .as(name)
        .doesNotHaveDuplicates()
        .hasSizeLessThanOrEqualTo(wanted)
        .allMatch(person -> (possible >> person & 1) == 1);
    for (int i = 0; i < listed.size(); i++) {
      assertThat(result.alternates().get(i).gain())
          .as(name)
          .isCloseTo(gain.applyAsDouble(listed.get(i)), within(0.07));
    }
    double last = listed.size() < wanted ? 0 : result.alternates().get(wanted - 1).gain();
    if (result.guarantee() != null) {
      assertThat(BruteForceMultiplex.members(possible & ~mask(listed)))
          .as(name)
          .satisfies(
              others ->
                  assertThat(Arrays.stream(others).mapToDouble(gain))
                      .allMatch(each -> each < last + 0.1));
    }
  }

  private static List<Integer> people(List<Result.Seed> seeds) {
    return TestMultiplex.ids(seeds).stream().map(BruteForceMultiplex::personOf).toList();
  }

  private static int mask(List<Integer> people) {
    return people.stream().mapToInt(person -> 1 << person).sum();
  }

  private static double best(BruteForceMultiplex tiny, Rules rules, int maxSeeds) {
    return IntStream.range(0, 1 << BruteForceMultiplex.PEOPLE)
        .filter(seeds -> rules.permit(seeds) && Integer.bitCount(seeds) <= maxSeeds)
        .mapToDouble(seeds -> tiny.reach(seeds, rules.audience, rules.hops))
        .max()
        .orElseThrow();
  }

  private static Rules randomRules(
      BruteForceMultiplex tiny, RandomSelectors selectors, Random random, StringBuilder fields) {
    int all = tiny.everyone();
    int converted =
        selectors.maybe("converted", ExactReachTest.randomSubset(all, random, 2), 0, fields);
    tiny.convert(converted);
    int include =
        selectors.maybe(
            "include",
            ExactReachTest.randomSubset(all, random, 1 + random.nextInt(2)) & ~converted,
            0,
            fields);
    int exclude =
        selectors.maybe(
            "exclude", ExactReachTest.randomSubset(all, random, 2) & ~include, 0, fields);
    int candidates =
        selectors.maybe("candidates", ExactReachTest.randomSubset(all, random, 5), all, fields);
    int audience =
        selectors.maybe("audience", ExactReachTest.randomSubset(all, random, 4), all, fields)
            & ~converted;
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
    int percent = random.nextInt(3) == 0 ? 5 + random.nextInt(96) : 0;
    double target = percent * Integer.bitCount(audience) / 100.0;
    fields.append(
        target == 0
            ? ""
            : ",'targetReach':" + (random.nextBoolean() ? "'" + percent + "%'" : target));
    fields.append(random.nextInt(3) == 0 ? ",'alternates':" + (1 + random.nextInt(3)) : "");
    return new Rules(
        include, candidates & ~exclude & ~converted, audience, hops, count, costs, maxCost, target);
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
}
