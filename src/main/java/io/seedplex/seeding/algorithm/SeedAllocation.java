package io.seedplex.seeding.algorithm;

import io.seedplex.execution.WorkerPool;
import io.seedplex.seeding.constraints.Constraints;
import io.seedplex.seeding.constraints.RankedSeeds;
import io.seedplex.seeding.constraints.SeedSetBuilder;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Seeds shared out among layers that were each solved alone. Greedy's picks are nested, so one row
 * of picks holds a layer's answer for every count.
 *
 * @param counts how many of each row's first picks are taken
 * @param spillsOver whether what is left of a budget may go to any layer
 */
public record SeedAllocation(List<RankedSeeds> rows, int[] counts, boolean spillsOver) {
  /** KSN: the counts whose values sum the highest. */
  public static SeedAllocation byKnapsack(
      List<RankedSeeds> rows, Constraints constraints, WorkerPool workers) {
    return new SeedAllocation(rows, Knapsack.solve(rows, constraints, workers), true);
  }

  /** ES: equal shares. Seeds that do not divide go one each to the layers that gain the most. */
  public static SeedAllocation evenly(List<RankedSeeds> rows, Constraints constraints) {
    int share = constraints.maxPicks() / rows.size();
    int[] counts = new int[rows.size()];
    Arrays.setAll(
        counts,
        i -> affordable(rows.get(i), constraints, share, constraints.budget() / rows.size()));
    if (!constraints.hasBudget()) {
      IntStream.range(0, rows.size())
          .filter(i -> rows.get(i).people().length > share)
          .boxed()
          .sorted(Comparator.comparingDouble(i -> -rows.get(i).gains()[share]))
          .limit(constraints.maxPicks() % rows.size())
          .forEach(i -> counts[i]++);
    }
    return new SeedAllocation(rows, counts, true);
  }

  /** BSN: everything to the layer with the highest value. */
  public static SeedAllocation toBestLayer(List<RankedSeeds> rows) {
    int best = rows.indexOf(RankedSeeds.best(rows));
    int[] counts = new int[rows.size()];
    counts[best] = rows.get(best).people().length;
    return new SeedAllocation(rows, counts, false);
  }

  /**
   * The people, by falling gain. One whom two layers picked is taken once, and what that frees is
   * spent on the best of the picks that follow.
   */
  public int[] people(Constraints constraints, int[] followers) {
    SeedSetBuilder selected = new SeedSetBuilder(constraints);
    int[] next = new int[rows.size()];
    merge(selected, next, row -> next[row] < counts[row]);
    merge(
        selected,
        next,
        row ->
            next[row] < rows.get(row).people().length
                && (constraints.fillAll() || (spillsOver && rows.get(row).gains()[next[row]] > 0)));
    return (constraints.fillAll() ? selected.topUp(constraints.maxPicks(), followers) : selected)
        .people();
  }

  private void merge(SeedSetBuilder selected, int[] next, IntPredicate isOpen) {
    while (selected.hasRoom()) {
      int best = -1;
      for (int row = 0; row < rows.size(); row++) {
        if (isOpen.test(row) && (best < 0 || gainAt(row, next) > gainAt(best, next))) {
          best = row;
        }
      }
      if (best < 0) {
        return;
      }
      selected.offer(rows.get(best).people()[next[best]++]);
    }
  }

  private double gainAt(int row, int[] next) {
    return rows.get(row).gains()[next[row]];
  }

  private static int affordable(RankedSeeds row, Constraints constraints, int most, double budget) {
    int count = 0;
    for (double spent = 0; count < Math.min(most, row.people().length); count++) {
      spent += constraints.cost(row.people()[count]);
      if (spent > budget) {
        break;
      }
    }
    return count;
  }
}
