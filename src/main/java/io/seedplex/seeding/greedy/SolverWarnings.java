package io.seedplex.seeding.greedy;

/** What the algorithms have to say in more than one place. */
public final class SolverWarnings {
  public static final String SAMPLE_LIMIT =
      "the sample reached its largest size before the best seeds stood out, so they may be weaker";

  private SolverWarnings() {}

  public static String uncertified(double epsilon, String cause) {
    return "epsilon %s cannot be certified, as %s; the default quality applies"
        .formatted(epsilon, cause);
  }
}
