package io.seedplex.seeding.algorithm;

import io.seedplex.model.Command;
import io.seedplex.model.Result;
import java.util.Arrays;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The outcome of an algorithm.
 *
 * @param chosen the people beside the forced ones, in their order
 * @param lower on their reach, as in {@link Choice}
 * @param upper on the best possible reach, as in {@link Choice}; null if no search covered all
 *     layers
 */
public record SeedSelection(
    Command.Algorithm algorithm,
    Command.Estimator estimator,
    int[] chosen,
    double lower,
    @Nullable DoubleSupplier upper,
    Result.@Nullable Table table) {

  /** With other people, for whom the lower bound does not hold. */
  SeedSelection with(int[] people) {
    return Arrays.equals(people, chosen)
        ? this
        : new SeedSelection(algorithm, estimator, people, 0, upper, table);
  }
}
