package io.seedplex.seeding.greedy;

import io.seedplex.diffusion.random.KeyedRandom;
import io.seedplex.diffusion.sampling.Sampler;
import io.seedplex.execution.WorkerPool;
import io.seedplex.seeding.constraints.Constraints;
import io.seedplex.seeding.reach.ReachEstimator;
import org.jspecify.annotations.Nullable;

/**
 * Everything that an algorithm works from.
 *
 * @param key names all of its random numbers
 * @param memoryBytes for its samples
 */
public record SolverInput(
    Sampler sampler,
    Constraints constraints,
    long key,
    @Nullable Double epsilon,
    @Nullable Integer simulations,
    WorkerPool workers,
    long memoryBytes,
    Listener listener) {

  /** What an algorithm has to say while it works. */
  public interface Listener {
    void warn(String warning);

    default void progress(double fraction) {}
  }

  /** A judge whose worlds are apart from every other sample of this search. */
  public ReachEstimator reachEstimator() {
    return new ReachEstimator(sampler, constraints, KeyedRandom.key(key, "judge"));
  }
}
