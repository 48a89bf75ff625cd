package io.seedplex.seeding.algorithm;

import io.seedplex.model.Command.Algorithm;
import io.seedplex.model.Command.Estimator;
import io.seedplex.model.Result;
import io.seedplex.seeding.greedy.Solution;
import java.util.Arrays;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The seeds that an algorithm chose, with the bounds that its samples prove.
 *
 * @param chosen the seeds in their order, without the included people
 * @param lower a lower bound on their reach, as in {@link Solution}
 * @param upper an upper bound on the best possible reach, as in {@link Solution}; null if no solver
 *     gave a useful one for the whole multiplex
 */
public record SeedSelection(
    Algorithm algorithm,
    Estimator estimator,
    int[] chosen,
    double lower,
    @Nullable DoubleSupplier upper,
    Result.@Nullable Table table) {

  /** Returns this selection with other seeds, for which the lower bound no longer holds. */
  SeedSelection with(int[] people) {
    double stillProven = Arrays.equals(people, chosen) ? lower : 0;
    return new SeedSelection(algorithm, estimator, people, stillProven, upper, table);
  }
}
