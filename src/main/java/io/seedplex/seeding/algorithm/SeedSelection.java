package io.seedplex.seeding.algorithm;

import io.seedplex.model.Command.Algorithm;
import io.seedplex.model.Command.Estimator;
import io.seedplex.model.Result;
import io.seedplex.seeding.constraints.Constraints;
import io.seedplex.seeding.greedy.Solution;
import io.seedplex.seeding.job.JobContext;
import java.util.Arrays;
import java.util.List;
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

  /** Returns the selection of a greedy solver that ran on the whole multiplex. */
  static SeedSelection of(
      JobContext job, Algorithm algorithm, Solution solution, Result.@Nullable Table table) {
    // Reverse-reachable sets bound the best reach far more tightly than simulations do. Where they
    // can be drawn, a bound from simulations is dropped so that the result computes one from sets.
    Estimator estimator = solution.estimator();
    boolean loose = estimator == Estimator.SIMULATION && job.sampler().traits().hasLiveArcs();
    int[] chosen = solution.picks().people();
    return new SeedSelection(
        algorithm, estimator, chosen, solution.lower(), loose ? null : solution.upper(), table);
  }

  /** Returns the proposal whose seeds reach the most in simulations of the whole multiplex. */
  static SeedSelection best(
      JobContext job, Constraints constraints, List<SeedSelection> proposals) {
    job.report("comparing proposals", 0.7);
    List<int[]> seeds = proposals.stream().map(SeedSelection::chosen).toList();
    return proposals.get(job.reachEstimator(constraints, "proposals").best(seeds));
  }

  /**
   * Returns this selection with {@code people} as its seeds. If they differ from the old ones, the
   * lower bound on reach is dropped, as it was proven only for those.
   */
  SeedSelection with(int[] people) {
    double stillProven = Arrays.equals(people, chosen) ? lower : 0;
    return new SeedSelection(algorithm, estimator, people, stillProven, upper, table);
  }

  /**
   * Returns the selection of the first {@code count} seeds, which no longer follow the table's
   * allocation.
   */
  SeedSelection prefix(int count) {
    if (count == chosen.length) {
      return this;
    }
    Result.Table unfollowed = table == null ? null : LayerSolutions.notFollowed(this);
    return new SeedSelection(
        algorithm, estimator, Arrays.copyOf(chosen, count), 0, upper, unfollowed);
  }

  SeedSelection withoutUpperBound() {
    return new SeedSelection(algorithm, estimator, chosen, lower, null, table);
  }
}
