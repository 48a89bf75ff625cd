package io.seedplex.seeding.greedy.choice;

import static java.util.Objects.requireNonNullElse;

import io.seedplex.model.Command.Estimator;
import io.seedplex.model.InputException;
import io.seedplex.model.Keyword;
import io.seedplex.seeding.greedy.Solution;
import io.seedplex.seeding.greedy.SolverInput;
import io.seedplex.seeding.greedy.celf.CelfSolver;
import io.seedplex.seeding.greedy.rrset.ImmSolver;
import io.seedplex.seeding.greedy.rrset.RrSetSolver;
import io.seedplex.seeding.reach.TailBounds;
import io.seedplex.tuning.RrSetTuning;
import org.jspecify.annotations.Nullable;

/**
 * The choice among the greedy solvers, named as in a command's {@code layerAlgorithm}. The
 * algorithm {@code isf} runs one on the whole multiplex, and the others run one in each layer.
 */
public enum SolverChoice implements Keyword {

  /** Stands for {@link #SKETCH} or {@link #CELF}, until {@link #resolve} decides between them. */
  AUTO,

  /** Runs {@link RrSetSolver}. */
  SKETCH,

  /** Runs {@link ImmSolver}. */
  IMM,

  /** Runs {@link CelfSolver}. */
  CELF;

  public static SolverChoice named(String name) {
    return Keyword.parse(SolverChoice.class, "layerAlgorithm", name);
  }

  /**
   * Returns the solver to run when a command asks for this one and for {@code estimator}. If the
   * diffusion model allows no reverse-reachable sets ({@code hasLiveArcs} is false), that is always
   * {@link #CELF}, because the others need them.
   *
   * @throws InputException if this solver contradicts the estimator
   */
  public SolverChoice resolve(Estimator estimator, boolean hasLiveArcs) {
    SolverChoice byEstimator = estimator == Estimator.SIMULATION ? CELF : SKETCH;
    SolverChoice asked = this == AUTO ? byEstimator : this;
    Estimator used = asked == CELF ? Estimator.SIMULATION : Estimator.SKETCH;
    if (estimator != Estimator.AUTO && estimator != used) {
      throw new InputException(
          "layerAlgorithm %s works by %s, but estimator is %s"
              .formatted(asked.word(), used.word(), estimator.word()));
    }
    return hasLiveArcs ? asked : CELF;
  }

  public Solution solve(SolverInput input) {
    return switch (this) {
      case AUTO -> throw new IllegalStateException("auto must be resolved first");
      case SKETCH -> RrSetSolver.solve(input);
      case IMM -> ImmSolver.solve(input);
      case CELF -> CelfSolver.solve(input);
    };
  }

  /** Returns the approximation ratio that this solver aims at in one submodular layer. */
  public double ratio(@Nullable Double epsilon) {
    double byDefault = this == IMM ? RrSetTuning.IMM_EPSILON : 0;
    return Math.max(0, TailBounds.GREEDY_RATIO - requireNonNullElse(epsilon, byDefault));
  }
}
