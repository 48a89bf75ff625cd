package io.seedplex.seeding.constraints;

import io.seedplex.execution.WorkerPool;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What is to be chosen, in numbered people.
 *
 * @param included seeded in any case
 * @param eligible may be chosen; none of them is forced
 * @param maxPicks how many may be chosen beside the forced
 * @param fillAll whether to use up the room even on people who add nothing
 * @param costs of each person; empty without a cost limit
 * @param budget what is left of that limit after the forced
 */
public record Constraints(
    int[] included,
    BitSet eligible,
    BitSet audience,
    int maxPicks,
    boolean fillAll,
    double[] costs,
    double budget,
    int hops) {

  /** Stands in for a cost of 0 when dividing by it. */
  private static final double FREE = 1e-100;

  public boolean hasBudget() {
    return costs.length > 0;
  }

  public double cost(int person) {
    return hasBudget() ? costs[person] : 0;
  }

  /** Whether anybody at all may be chosen beside the forced. */
  public boolean leavesChoice() {
    return maxPicks > 0 && eligible.stream().anyMatch(person -> cost(person) <= budget);
  }

  /** The forced people, and then {@code chosen}. */
  public int[] seeds(int[] chosen) {
    return IntStream.concat(Arrays.stream(included), Arrays.stream(chosen)).toArray();
  }

  /**
   * What greedy should divide gains by, one run for each. Gain per cost alone can be arbitrarily
   * bad; plain gain starts with the best affordable person, and the better run is never far off.
   */
  public List<IntToDoubleFunction> costFunctions() {
    return hasBudget()
        ? List.of(person -> Math.max(costs[person], FREE), person -> 1)
        : List.of(person -> 1);
  }

  /** An upper bound on the sum of {@code gain} over any people who may be chosen together. */
  public double maxGain(IntToDoubleFunction gain, WorkerPool workers) {
    double bound = mostSurplus(gain, 0, workers);
    if (hasBudget()) {
      // Any rate of exchange gives a bound. The fractional knapsack's last gives its value or less.
      IntToDoubleFunction price = costFunctions().get(0);
      IntToDoubleFunction rate = person -> gain.applyAsDouble(person) / price.applyAsDouble(person);
      double left = budget;
      for (int person : TopK.of(eligible, maxPicks, rate, workers)) {
        left -= costs[person];
        if (left < 0) {
          double exchange = rate.applyAsDouble(person);
          return Math.min(bound, exchange * budget + mostSurplus(gain, exchange, workers));
        }
      }
    }
    return bound;
  }

  private double mostSurplus(IntToDoubleFunction gain, double exchange, WorkerPool workers) {
    IntToDoubleFunction surplus = person -> gain.applyAsDouble(person) - exchange * cost(person);
    return Arrays.stream(TopK.of(eligible, maxPicks, surplus, workers)).mapToDouble(surplus).sum();
  }
}
