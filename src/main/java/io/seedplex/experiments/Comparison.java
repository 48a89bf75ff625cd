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
import java.util.Objects;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * The results of running several algorithms on one multiplex, with a row for each algorithm and
 * seed count. All seeds are evaluated on the same simulated cascades, which played no part in
 * choosing them.
 */
public record Comparison(ComparisonPlan plan, List<ComparisonRow> rows) {
  public static Comparison run(TimedEngine engine, Multiplex multiplex, ComparisonPlan plan) {
    People people = peopleOf(multiplex, plan);
    int[] inSeveralLayers = people.overlapping().stream().toArray();
    List<AccountId> overlapping =
        people.idsOf(inSeveralLayers).stream().map(ids -> ids.get(0)).toList();
    Selector audience = Selector.of(overlapping);
    List<ComparisonRow> outcomes = new ArrayList<>();
    for (int seedCount : plan.seedCounts()) {
      for (ComparedAlgorithm algorithm : plan.algorithms()) {
        TimedEngine.TimedRun run =
            engine.solve(multiplex, algorithm.command(plan.shared(), seedCount));
        List<Result.Seed> seeds = run.result().seeds();
        boolean countOverlapping = seedCount == plan.maxSeedCount() && !overlapping.isEmpty();
        Result evaluation = engine.evaluate(multiplex, plan.evaluationCommand(seeds, null));
        Result amongOverlapping =
            countOverlapping
                ? engine.evaluate(multiplex, plan.evaluationCommand(seeds, audience))
                : null;
        ComparisonRow row =
            new ComparisonRow(
                algorithm,
                seedCount,
                run,
                evaluation,
                singleLayers(seeds, people),
                amongOverlapping);
        outcomes.add(row);
        engine.log().accept(row.logLine());
      }
    }
    return new Comparison(plan, outcomes);
  }

  /** A table with a heading row, a row for each seed count, and a column for each algorithm. */
  public List<List<String>> bySeedCount(
      IntFunction<String> count, Function<ComparisonRow, String> cell) {
    List<List<String>> table = new ArrayList<>();
    table.add(tableRow("Seeds", ComparedAlgorithm::label));
    for (int seeds : plan.seedCounts()) {
      table.add(tableRow(count.apply(seeds), algorithm -> cell.apply(row(algorithm, seeds))));
    }
    return table;
  }

  /** A row of a table: the {@code first} cell, and then a cell for each algorithm. */
  List<String> tableRow(String first, Function<ComparedAlgorithm, String> cell) {
    return Stream.concat(Stream.of(first), plan.algorithms().stream().map(cell)).toList();
  }

  ComparisonRow row(ComparedAlgorithm algorithm, int seedCount) {
    return rows.stream()
        .filter(row -> row.algorithm() == algorithm && row.seedCount() == seedCount)
        .findFirst()
        .orElseThrow();
  }

  public List<String> warnings() {
    return rows.stream().flatMap(row -> row.run().result().warnings().stream()).distinct().toList();
  }

  /** Each algorithm's row for the largest seed count. */
  List<ComparisonRow> rowsWithMostSeeds() {
    return plan.algorithms().stream()
        .map(algorithm -> row(algorithm, plan.maxSeedCount()))
        .toList();
  }

  /**
   * The most seeds that any algorithm chose. It is below the plan's largest seed count if there
   * were not enough people to choose from.
   */
  int maxSeedsChosen() {
    return rowsWithMostSeeds().stream()
        .mapToInt(each -> each.evaluation().seeds().size())
        .max()
        .orElseThrow();
  }

  Result.Snapshot snapshot() {
    return rows.get(0).evaluation().snapshot();
  }

  public List<Result.LayerReach> layers() {
    return rows.get(0).evaluation().layers();
  }

  /** Groups the accounts into people, with the same overrides and expiry as the jobs will use. */
  private static People peopleOf(Multiplex multiplex, ComparisonPlan plan) {
    Command command = CommandParser.parse(plan.shared());
    Instant asOf = Objects.requireNonNullElseGet(command.asOf(), Instant::now);
    return new People(
        multiplex.layers().stream()
            .map(layer -> multiplex.snapshot(layer, command.overridesFor(layer.name()), asOf))
            .map(
                layer ->
                    new People.LayerAccounts(layer.definition(), layer.edges().accounts(), true))
            .toList(),
        multiplex.identities());
  }

  /**
   * The layer of each seed who is in only one layer. A seed's first id is always an account, never
   * just a linked id, so it gives that layer.
   */
  private static List<String> singleLayers(List<Result.Seed> seeds, People people) {
    BitSet overlapping = people.overlapping();
    return seeds.stream()
        .map(seed -> seed.accounts().get(0))
        .filter(account -> !overlapping.get(people.find(account)))
        .map(AccountId::layer)
        .toList();
  }
}
