package io.seedplex.seeding.algorithm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.seedplex.execution.WorkerPool;
import io.seedplex.seeding.constraints.Constraints;
import io.seedplex.seeding.constraints.RankedSeeds;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ForkJoinPool;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KnapsackTest {
  private static final int LENGTH = 5;

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void noAllocationIsWorthMore(boolean hasBudget) {
    Random random = new Random(1);
    for (int run = 0; run < 200; run++) {
      List<RankedSeeds> rows =
          IntStream.range(0, 3)
              .mapToObj(
                  row ->
                      new RankedSeeds(
                          IntStream.range(row * LENGTH, (row + 1) * LENGTH).toArray(),
                          random.doubles(LENGTH).map(u -> u * u).toArray()))
              .toList();
      double[] costs = random.ints(hasBudget ? 3 * LENGTH : 0, 0, 5).asDoubleStream().toArray();
      int maxPicks = hasBudget ? 3 * LENGTH : random.nextInt(10);
      Constraints constraints =
          new Constraints(
              new int[0],
              new BitSet(),
              new BitSet(),
              maxPicks,
              true,
              costs,
              hasBudget ? random.nextInt(1, 20) : 0,
              1);

      int[] taken =
          new Knapsack(constraints, new WorkerPool(ForkJoinPool.commonPool(), () -> false))
              .solve(rows);

      double best =
          IntStream.range(0, 6 * 6 * 6)
              .mapToDouble(i -> value(rows, constraints, i % 6, i / 6 % 6, i / 36))
              .max()
              .orElseThrow();
      assertThat(value(rows, constraints, taken)).isCloseTo(best, within(1e-9));
    }
  }

  /** Returns the value of an allocation, or -1 if it breaks a limit. */
  private static double value(List<RankedSeeds> rows, Constraints constraints, int... taken) {
    double value = 0;
    double cost = 0;
    for (int row = 0; row < taken.length; row++) {
      value += rows.get(row).value(taken[row]);
      cost +=
          Arrays.stream(rows.get(row).people(), 0, taken[row]).mapToDouble(constraints::cost).sum();
    }
    return Arrays.stream(taken).sum() <= constraints.maxPicks() && cost <= constraints.budget()
        ? value
        : -1;
  }
}
