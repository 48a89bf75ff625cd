package io.seedplex.seeding.greedy;

import io.seedplex.model.Command;

/** A way to choose seeds on a spread: on one layer for KSN, ES and BSN, on all of them for ISF. */
public interface Solver {
  /** What a command's {@code layerAlgorithm} calls it. */
  String name();

  /** {@code SKETCH} if it needs layers that can be sampled in reverse, else {@code SIMULATION}. */
  Command.Estimator estimator();

  Solution solve(SolverInput input);
}
