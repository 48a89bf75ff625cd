package io.seedplex.seeding.greedy.rrset;

import io.seedplex.model.Command;
import io.seedplex.seeding.greedy.Solution;
import io.seedplex.seeding.greedy.Solver;
import io.seedplex.seeding.greedy.SolverInput;

/** Greedy over reverse-reachable sets, with a sample that grows until the seeds are good enough. */
public final class RrSetSolver implements Solver {
  @Override
  public String name() {
    return "sketch";
  }

  @Override
  public Command.Estimator estimator() {
    return Command.Estimator.SKETCH;
  }

  @Override
  public Solution solve(SolverInput input) {
    return new RrSetSolverRun(input).choose();
  }

  /** An upper bound on the best possible reach from a small sample, for seeds chosen otherwise. */
  public static double upperBound(SolverInput input) {
    return new RrSetSolverRun(input).upperBound();
  }
}
