package io.seedplex.seeding.choice;

import static java.util.Objects.requireNonNullElse;

import io.seedplex.model.Command;
import io.seedplex.model.InputException;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The algorithms by name. */
public final class Algorithms {
  public static final String AUTO = "auto";
  public static final Algorithm SKETCH = new SketchGreedy();
  public static final Algorithm CELF = new Celf();

  private static final List<Algorithm> ALL = List.of(SKETCH, new Imm(), CELF);

  private Algorithms() {}

  /** Every value of {@code layerAlgorithm}. */
  private static List<String> names() {
    return Stream.concat(Stream.of(AUTO), ALL.stream().map(Algorithm::name)).toList();
  }

  /**
   * The algorithm that {@code name} and {@code estimator} ask for. Where it would sample in reverse
   * what cannot be, it is {@link #CELF} instead.
   *
   * @throws InputException if there is no such name, or it contradicts the estimator
   */
  public static Algorithm select(String name, Command.Estimator estimator, boolean reversible) {
    Algorithm asked =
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
        !name.equalsIgnoreCase(AUTO) && named(name) instanceof Imm ? Imm.DEFAULT_EPSILON : 0;
    return Math.max(0, Bounds.GREEDY - requireNonNullElse(epsilon, byDefault));
  }

  private static Algorithm named(String name) {
    for (Algorithm algorithm : ALL) {
      if (algorithm.name().equalsIgnoreCase(name)) {
        return algorithm;
      }
    }
    throw new InputException(
        "layerAlgorithm must be one of %s, not %s"
            .formatted(String.join(", ", names()), InputException.quote(name)));
  }
}
