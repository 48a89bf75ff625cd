package io.seedplex.experiments;

import io.seedplex.events.CommandParser;
import io.seedplex.graph.Multiplex;
import io.seedplex.graph.People;
import io.seedplex.model.AccountId;
import io.seedplex.model.Command;
import io.seedplex.model.Result;
import io.seedplex.model.Selector;
import java.time.Instant;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Locale;
import java.util.Objects;

/** Algorithms side by side on one multiplex, all judged on one sample that chose none of them. */
public record Comparison(ComparisonPlan plan, List<ComparisonRow> outcomes) {
  public static Comparison run(TimedEngine engine, Multiplex multiplex, ComparisonPlan plan) {
    People people = peopleOf(multiplex, plan);
    List<AccountId> overlapping =
        people.idsOf(people.overlapping().stream().toArray()).stream()
            .map(ids -> ids.get(0))
            .toList();
    Selector audience = new Selector(overlapping, null, null);
    List<ComparisonRow> outcomes = new ArrayList<>();
    for (int seedCount : plan.seedCounts()) {
      for (ComparedAlgorithm algorithm : plan.contenders()) {
        TimedEngine.Timed run =
            engine.solve(multiplex, algorithm.command(plan.shared(), seedCount));
        List<Result.Seed> seeds = run.result().seeds();
        boolean inDetail = seedCount == plan.mostSeeds() && !overlapping.isEmpty();
        ComparisonRow outcome =
            new ComparisonRow(
                algorithm,
                seedCount,
                run.cpuSeconds(),
                run.wallSeconds(),
                run.result().warnings(),
                engine.evaluate(multiplex, plan.judging(seeds, null)),
                soleLayers(seeds, people),
                inDetail ? engine.evaluate(multiplex, plan.judging(seeds, audience)) : null);
        outcomes.add(outcome);
        engine
            .log()
            .accept(
                String.format(
                    Locale.ROOT,
                    "  %-8s %5d seeds reach %,11.1f  %7.2f s of processor time",
                    algorithm.label(),
                    seedCount,
                    outcome.reach(),
                    outcome.cpuSeconds()));
      }
    }
    return new Comparison(plan, outcomes);
  }

  public ComparisonRow of(ComparedAlgorithm algorithm, int seedCount) {
    return outcomes.stream()
        .filter(outcome -> outcome.algorithm() == algorithm && outcome.seedCount() == seedCount)
        .findFirst()
        .orElseThrow();
  }

  public List<String> warnings() {
    return outcomes.stream().flatMap(outcome -> outcome.warnings().stream()).distinct().toList();
  }

  /** Each contender's outcome with the most seeds. */
  List<ComparisonRow> largest() {
    return plan.contenders().stream().map(algorithm -> of(algorithm, plan.mostSeeds())).toList();
  }

  /** Fewer than the plan's most, where no more people could be chosen. */
  int mostChosen() {
    return largest().stream().mapToInt(each -> each.judged().seeds().size()).max().orElseThrow();
  }

  Result.Snapshot snapshot() {
    return outcomes.get(0).judged().snapshot();
  }

  List<Result.LayerReach> layers() {
    return outcomes.get(0).judged().layers();
  }

  /** Who is who, as the jobs will see it. */
  private static People peopleOf(Multiplex multiplex, ComparisonPlan plan) {
    Command command = CommandParser.parse(plan.shared());
    Instant asOf = Objects.requireNonNullElseGet(command.asOf(), Instant::now);
    return new People(
        multiplex.layers().stream()
            .map(layer -> layer.snapshot(command.overridesFor(layer.name()), asOf))
            .map(seen -> new People.LayerAccounts(seen.definition(), seen.edges().accounts(), true))
            .toList(),
        multiplex.identities());
  }

  /** A seed's first id is an account, and not just a linked id. */
  private static List<String> soleLayers(List<Result.Seed> seeds, People people) {
    BitSet overlapping = people.overlapping();
    return seeds.stream()
        .map(seed -> seed.accounts().get(0))
        .filter(account -> !overlapping.get(people.find(account)))
        .map(AccountId::layer)
        .toList();
  }
}
