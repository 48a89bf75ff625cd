package io.seedplex.seeding.algorithm;

import static java.util.Objects.requireNonNull;

import io.seedplex.execution.WorkerPool;
import io.seedplex.seeding.constraints.Constraints;
import io.seedplex.seeding.constraints.RankedSeeds;
import io.seedplex.tuning.SizeTuning;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The multiple-choice knapsack of {@link Ksn}, which decides how many of each layer's first picks
 * to take. With only a limit on the number of seeds, dynamic programming solves it exactly,
 * whatever the shape of the gains. Under a cost limit it also keeps the best solution for each
 * small step of the budget. That may miss the optimum, but never overspends.
 */
record Knapsack(Constraints constraints, WorkerPool workers) {

  /**
   * A division of seeds among the layers considered so far. It takes the first {@code taken} picks
   * of the latest layer, and {@code earlier} covers the layers before.
   */
  private record Partial(
      double value, double cost, int count, int taken, @Nullable Partial earlier) {}

  /**
   * Returns how many seeds to take from each layer. A row is one layer's greedy picks, in order.
   */
  int[] solve(List<RankedSeeds> rows) {
    Partial best = solve(rows, false);
    if (constraints.hasBudget() && constraints.budget() > 0) {
      Partial byCost = solve(rows, true);
      best = byCost.value > best.value ? byCost : best;
    }
    int[] taken = new int[rows.size()];
    for (int row = rows.size() - 1; row >= 0; row--) {
      taken[row] = best.taken;
      best = requireNonNull(best.earlier);
    }
    return taken;
  }

  private Partial solve(List<RankedSeeds> rows, boolean byCost) {
    int lastSlot = byCost ? SizeTuning.KNAPSACK_COST_STEPS : constraints.maxPicks();
    List<Partial> partials = List.of(new Partial(0, 0, 0, 0, null));
    for (RankedSeeds row : rows) {
      @Nullable Partial[] next = new Partial[lastSlot + 1];
      for (Partial base : partials) {
        workers.checkCancelled();
        extend(base, row, byCost, next);
      }
      partials = Arrays.stream(next).filter(Objects::nonNull).toList();
    }
    return partials.stream().reduce((a, b) -> b.value > a.value ? b : a).orElseThrow();
  }

  /**
   * Extends the partial solution {@code base} by each possible number of one more layer's picks,
   * and keeps the best result in each slot of {@code next}. A slot is a step of the budget if
   * {@code byCost}, and otherwise a number of seeds.
   */
  private void extend(Partial base, RankedSeeds row, boolean byCost, @Nullable Partial[] next) {
    int lastSlot = next.length - 1;
    double value = base.value;
    double cost = base.cost;
    int most = Math.min(row.people().length, constraints.maxPicks() - base.count);
    for (int taken = 0; cost <= constraints.budget(); taken++) {
      int slot = byCost ? (int) (cost / constraints.budget() * lastSlot) : base.count + taken;
      Partial held = next[slot];
      if (held == null || value > held.value) {
        next[slot] = new Partial(value, cost, base.count + taken, taken, base);
      }
      if (taken == most) {
        return;
      }
      value += row.gains()[taken];
      cost += constraints.cost(row.people()[taken]);
    }
  }
}
