package io.seedplex.seeding.greedy.registry;

import static java.util.Objects.requireNonNullElse;

import io.seedplex.model.Command;
import io.seedplex.model.InputException;
import io.seedplex.seeding.greedy.Solver;
import io.seedplex.seeding.greedy.celf.CelfSolver;
import io.seedplex.seeding.greedy.rrset.ImmSolver;
import io.seedplex.seeding.greedy.rrset.RrSetSolver;
import io.seedplex.seeding.reach.TailBounds;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The algorithms by name. */
public final class Solvers {
  public static final String AUTO = "auto";
  public static final Solver SKETCH = new RrSetSolver();
  public static final Solver CELF = new CelfSolver();

  private static final List<Solver> ALL = List.of(SKETCH, new ImmSolver(), CELF);

  private Solvers() {}

  /** Every value of {@code layerAlgorithm}. */
  private static List<String> names() {
    return Stream.concat(Stream.of(AUTO), ALL.stream().map(Solver::name)).toList();
  }

  /**
   * The algorithm that {@code name} and {@code estimator} ask for. Where it would sample in reverse
   * what cannot be, it is {@link #CELF} instead.
   *
   * @throws InputException if there is no such name, or it contradicts the estimator
   */
  public static Solver select(String name, Command.Estimator estimator, boolean reversible) {
    Solver asked =
        name.equalsIgnoreCase(AUTO)
            ? (estimator == Command.Estimator.SIMULATION ? CELF : SKETCH)
            : named(name);
    if (estimator != Command.Estimator.AUTO && estimator != asked.estimator()) {
      throw new InputException(
          "layerAlgorithm %s works by %s, but estimator is %s"
              .formatted(asked.name(), asked.estimator().word(), estimator.word()));
    }
    return reversible ? asked : CELF;
  }

  /** The ratio that the algorithm of this name aims at in one submodular layer. */
  public static double nominalRatio(String name, @Nullable Double epsilon) {
    double byDefault =
        !name.equalsIgnoreCase(AUTO) && named(name) instanceof ImmSolver
            ? ImmSolver.DEFAULT_EPSILON
            : 0;
    return Math.max(0, TailBounds.GREEDY_RATIO - requireNonNullElse(epsilon, byDefault));
  }

  private static Solver named(String name) {
    for (Solver algorithm : ALL) {
      if (algorithm.name().equalsIgnoreCase(name)) {
        return algorithm;
      }
    }
    throw new InputException(
        "layerAlgorithm must be one of %s, not %s"
            .formatted(String.join(", ", names()), InputException.quote(name)));
  }
}
