package io.seedplex.seeding.algorithm;

import io.seedplex.seeding.constraints.Constraints;
import io.seedplex.seeding.constraints.RankedSeeds;
import io.seedplex.seeding.constraints.SeedSetBuilder;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * A division of the seeds among layers that were each solved alone. Greedy's solution for fewer
 * seeds is a prefix of its solution for more, so one row of picks serves for every count.
 *
 * @param rows each layer's picks
 * @param counts how many of each row's first picks are taken
 * @param spillsOver whether a budget that is left over may be spent in any layer
 */
record SeedAllocation(List<RankedSeeds> rows, int[] counts, boolean spillsOver) {
  /**
   * Gives the layers the numbers of seeds whose gains have the highest sum, as {@link Ksn} does.
   */
  static SeedAllocation byKnapsack(List<RankedSeeds> rows, Knapsack knapsack) {
    return new SeedAllocation(rows, knapsack.solve(rows), true);
  }

  /**
   * Gives each layer an equal share of the seeds, which is the baseline ES (Even Seed). The seeds
   * that remain after dividing go, one each, to the layers whose next pick gains the most.
   */
  static SeedAllocation evenly(List<RankedSeeds> rows, Constraints constraints) {
    int share = constraints.maxPicks() / rows.size();
    double budget = constraints.budget() / rows.size();
    int[] counts = new int[rows.size()];
    Arrays.setAll(counts, i -> affordable(rows.get(i), constraints, share, budget));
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

  /**
   * Gives all seeds to the layer whose picks reach the most, which is the baseline BSN (Best Single
   * Network).
   */
  static SeedAllocation toBestLayer(List<RankedSeeds> rows) {
    int best = rows.indexOf(Collections.max(rows, Comparator.comparingDouble(RankedSeeds::value)));
    int[] counts = new int[rows.size()];
    counts[best] = rows.get(best).people().length;
    return new SeedAllocation(rows, counts, false);
  }

  /**
   * Returns the allocated people by falling gain. A person whom two layers picked is taken once,
   * and the seed or budget that this frees goes to the best of the later picks.
   */
  int[] people(Constraints constraints, int[] followers) {
    SeedSetBuilder selected = new SeedSetBuilder(constraints);
    int[] next = new int[rows.size()];
    merge(selected, next, row -> next[row] < counts[row]);
    if (constraints.fillAll()) {
      merge(selected, next, row -> true);
      selected.topUp(constraints.maxPicks(), followers);
    } else if (spillsOver) {
      merge(selected, next, row -> gainAt(row, next) > 0);
    }
    return selected.people();
  }

  /**
   * Offers {@code selected} the pick with the highest gain among the layers that {@code isOpen}
   * allows, until it is full or no pick is left. {@code next} has the index of each layer's first
   * pick that has not been offered.
   */
  private void merge(SeedSetBuilder selected, int[] next, IntPredicate isOpen) {
    while (selected.needsMore()) {
      int best = -1;
      for (int row = 0; row < rows.size(); row++) {
        boolean open = next[row] < rows.get(row).people().length && isOpen.test(row);
        if (open && (best < 0 || gainAt(row, next) > gainAt(best, next))) {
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
