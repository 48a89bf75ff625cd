package io.seedplex.seeding.choice;

import io.seedplex.diffusion.work.Crew;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * What is to be chosen, in numbered people.
 *
 * @param forced seeded in any case
 * @param eligible may be chosen; none of them is forced
 * @param room how many may be chosen beside the forced
 * @param fill whether to use up the room even on people who add nothing
 * @param costs of each person; empty without a cost limit
 * @param budget what is left of that limit after the forced
 */
public record Goal(
    int[] forced,
    BitSet eligible,
    BitSet audience,
    int room,
    boolean fill,
    double[] costs,
    double budget,
    int hops) {

  /** Stands in for a cost of 0 when dividing by it. */
  private static final double FREE = 1e-100;

  public boolean isPriced() {
    return costs.length > 0;
  }

  public double cost(int person) {
    return isPriced() ? costs[person] : 0;
  }

  /** Whether anybody at all may be chosen beside the forced. */
  public boolean leavesChoice() {
    return room > 0 && eligible.stream().anyMatch(person -> cost(person) <= budget);
  }

  /** The forced people, and then {@code chosen}. */
  public int[] seeds(int[] chosen) {
    return IntStream.concat(Arrays.stream(forced), Arrays.stream(chosen)).toArray();
  }

  /**
   * What greedy should divide gains by, one run for each. Gain per cost alone can be arbitrarily
   * bad; plain gain starts with the best affordable person, and the better run is never far off.
   */
  List<IntToDoubleFunction> prices() {
    return isPriced()
        ? List.of(person -> Math.max(costs[person], FREE), person -> 1)
        : List.of(person -> 1);
  }

  /** An upper bound on the sum of {@code gain} over any people who may be chosen together. */
  double mostGain(IntToDoubleFunction gain, Crew crew) {
    double bound = mostSurplus(gain, 0, crew);
    if (isPriced()) {
      // Any rate of exchange gives a bound. The fractional knapsack's last gives its value or less.
      IntToDoubleFunction price = prices().get(0);
      IntToDoubleFunction rate = person -> gain.applyAsDouble(person) / price.applyAsDouble(person);
      double left = budget;
      for (int person : Top.of(eligible, room, rate, crew)) {
        left -= costs[person];
        if (left < 0) {
          double exchange = rate.applyAsDouble(person);
          return Math.min(bound, exchange * budget + mostSurplus(gain, exchange, crew));
        }
      }
    }
    return bound;
  }

  private double mostSurplus(IntToDoubleFunction gain, double exchange, Crew crew) {
    IntToDoubleFunction surplus = person -> gain.applyAsDouble(person) - exchange * cost(person);
    return Arrays.stream(Top.of(eligible, room, surplus, crew)).mapToDouble(surplus).sum();
  }
}
