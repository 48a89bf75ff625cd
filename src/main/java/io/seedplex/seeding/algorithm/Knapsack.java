package io.seedplex.seeding.algorithm;

import static java.util.Objects.requireNonNull;

import io.seedplex.execution.WorkerPool;
import io.seedplex.seeding.constraints.Constraints;
import io.seedplex.seeding.constraints.RankedSeeds;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * KSN's multiple-choice knapsack: how many of each row's first picks to take. By count alone,
 * dynamic programming solves it exactly, whatever the shape of the rows. Under a cost limit it
 * keeps the best way to spend each small step of the budget, which never overspends.
 */
final class Knapsack {
  private static final int COST_STEPS = 2048;

  /** A way to take from the rows so far: {@code taken} from the last, after {@code earlier}. */
  private record PartialSolution(
      double value, double cost, int count, int taken, @Nullable PartialSolution earlier) {}

  private Knapsack() {}

  static int[] solve(List<RankedSeeds> rows, Constraints constraints, WorkerPool workers) {
    PartialSolution best = solve(rows, constraints, false, workers);
    if (constraints.hasBudget() && constraints.budget() > 0) {
      PartialSolution byCost = solve(rows, constraints, true, workers);
      best = byCost.value > best.value ? byCost : best;
    }
    int[] taken = new int[rows.size()];
    for (int row = rows.size() - 1; row >= 0; row--) {
      taken[row] = best.taken;
      best = requireNonNull(best.earlier);
    }
    return taken;
  }

  private static PartialSolution solve(
      List<RankedSeeds> rows, Constraints constraints, boolean byCost, WorkerPool workers) {
    List<PartialSolution> ways = List.of(new PartialSolution(0, 0, 0, 0, null));
    for (RankedSeeds row : rows) {
      @Nullable PartialSolution[] next =
          new PartialSolution[(byCost ? COST_STEPS : constraints.maxPicks()) + 1];
      for (PartialSolution way : ways) {
        workers.checkCancelled();
        extend(way, row, constraints, byCost, next);
      }
      ways = Arrays.stream(next).filter(Objects::nonNull).toList();
    }
    return ways.stream().reduce((a, b) -> b.value > a.value ? b : a).orElseThrow();
  }

  private static void extend(
      PartialSolution way,
      RankedSeeds row,
      Constraints constraints,
      boolean byCost,
      @Nullable PartialSolution[] next) {
    double value = way.value;
    double cost = way.cost;
    int most = Math.min(row.people().length, constraints.maxPicks() - way.count);
    for (int taken = 0; cost <= constraints.budget(); taken++) {
      int slot = byCost ? (int) (cost / constraints.budget() * COST_STEPS) : way.count + taken;
      PartialSolution rival = next[slot];
      if (rival == null || value > rival.value) {
        next[slot] = new PartialSolution(value, cost, way.count + taken, taken, way);
      }
      if (taken == most) {
        return;
      }
      value += row.gains()[taken];
      cost += constraints.cost(row.people()[taken]);
    }
  }
}
