package io.seedplex.seeding.greedy.celf;

import static java.util.Objects.requireNonNull;

import io.seedplex.diffusion.sampling.LocalSampler;
import io.seedplex.model.Command;
import io.seedplex.model.InputException;
import io.seedplex.seeding.greedy.Solution;
import io.seedplex.seeding.greedy.Solver;
import io.seedplex.seeding.greedy.SolverInput;
import io.seedplex.seeding.greedy.SolverWarnings;

/** Greedy by forward simulation, for any model. */
public final class CelfSolver implements Solver {
  @Override
  public String name() {
    return "celf";
  }

  @Override
  public Command.Estimator estimator() {
    return Command.Estimator.SIMULATION;
  }

  @Override
  public Solution solve(SolverInput input) {
    if (!(input.sampler() instanceof LocalSampler local)) {
      throw new InputException(
          "isf by simulation needs the layers on one instance, and they have more edges than"
              + " seedplex.isf.max-edges; raise that, or use the algorithm ksn");
    }
    Double epsilon = input.epsilon();
    if (epsilon != null) {
      input
          .listener()
          .warn(SolverWarnings.uncertified(epsilon, "the seeds are chosen by simulation"));
    }
    Solution best = null;
    for (var price : input.constraints().costFunctions()) {
      Solution solution = new CelfRun(input, local.multiplex(), price).choose();
      best = best == null || solution.picks().value() > best.picks().value() ? solution : best;
    }
    return requireNonNull(best);
  }
}
