package io.seedplex.seeding.greedy.rrset;

import static java.util.Objects.requireNonNullElse;

import io.seedplex.model.Command;
import io.seedplex.seeding.constraints.Constraints;
import io.seedplex.seeding.greedy.Solution;
import io.seedplex.seeding.greedy.Solver;
import io.seedplex.seeding.greedy.SolverInput;
import io.seedplex.seeding.greedy.SolverWarnings;
import io.seedplex.seeding.reach.TailBounds;
import java.util.stream.IntStream;

/**
 * IMM (Tang, Shi and Xiao 2015): a first sample finds a lower bound on the best reach, which fixes
 * the size of a second. The second is drawn afresh, as the proof needs (Chen 2018).
 */
public final class ImmSolver implements Solver {
  public static final double DEFAULT_EPSILON = 0.1;

  @Override
  public String name() {
    return "imm";
  }

  @Override
  public Command.Estimator estimator() {
    return Command.Estimator.SKETCH;
  }

  @Override
  public Solution solve(SolverInput input) {
    double epsilon = requireNonNullElse(input.epsilon(), DEFAULT_EPSILON);
    int audience = input.constraints().audience().cardinality();
    // Each of the two phases may fail with a chance of 1 in twice the number of people.
    double logRisk = StrictMath.log(2.0 * Math.max(2, input.sampler().people()));
    double logSets = logSeedSets(input.constraints());
    double alpha = Math.sqrt(logRisk + StrictMath.log(2));
    double beta = Math.sqrt(TailBounds.GREEDY_RATIO * (logSets + logRisk + StrictMath.log(2)));
    double spread = (TailBounds.GREEDY_RATIO * alpha + beta) / epsilon;
    double least = leastReach(input, Math.sqrt(2) * epsilon, logSets + logRisk);
    RrSets rrSets = new RrSets(input, "second");
    if (!fill(rrSets, 2 * audience * spread * spread / least) && !rrSets.isCut()) {
      input.listener().warn(SolverWarnings.SAMPLE_LIMIT);
    }
    return new Solution(
        GreedyCoverage.best(rrSets).picks(),
        estimator(),
        0,
        () -> rrSets.reach(TailBounds.upper(GreedyCoverage.most(rrSets))));
  }

  /** Halves a guess at the best reach until a sample bears it out. */
  private static double leastReach(SolverInput input, double epsilon, double logFactor) {
    RrSets rrSets = new RrSets(input, "first");
    double logGuesses = StrictMath.log(Integer.SIZE - Integer.numberOfLeadingZeros(rrSets.roots()));
    double lambda =
        (2 + 2 * epsilon / 3) * (logFactor + logGuesses) * rrSets.roots() / (epsilon * epsilon);
    for (double guess = rrSets.roots() / 2.0; guess >= 2; guess /= 2) {
      boolean complete = fill(rrSets, lambda / guess);
      double reach = rrSets.reach((double) GreedyCoverage.best(rrSets).total());
      if (reach >= (1 + epsilon) * guess || !complete) {
        return Math.max(1, reach / (1 + epsilon));
      }
    }
    return 1;
  }

  /** Grows in steps, so that the size of the sets is known before many are drawn. */
  private static boolean fill(RrSets rrSets, double size) {
    while (rrSets.size() < size) {
      if (!rrSets.growTo(Math.min(size, Math.max(1, 16.0 * rrSets.size())))) {
        return false;
      }
    }
    return true;
  }

  /** The logarithm of the number of ways to choose the seeds. */
  private static double logSeedSets(Constraints constraints) {
    int people = constraints.eligible().cardinality();
    return IntStream.range(0, Math.min(constraints.maxPicks(), people / 2))
        .mapToDouble(i -> StrictMath.log((people - i) / (i + 1.0)))
        .sum();
  }
}
