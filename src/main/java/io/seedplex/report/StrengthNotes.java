package io.seedplex.report;

import io.seedplex.model.Result;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;

/** The sentences that say how far a reach can be trusted, given where its strengths come from. */
public final class StrengthNotes {
  public static final String INTERVAL =
      "The interval covers the error of sampling alone, and not any error in the strengths.";

  private StrengthNotes() {}

  /** Returns a sentence if any layer's strengths are assumed, and one if any are from a fit. */
  public static List<String> of(List<Result.LayerReach> layers) {
    List<String> notes = new ArrayList<>();
    long assumed =
        layers.stream().filter(layer -> layer.strengths() == Result.Strengths.ASSUMED).count();
    if (assumed > 0) {
      notes.add(
          (assumed == layers.size() ? "The" : "Some")
              + " strengths are assumed, so reach ranks lists of seeds and is no forecast; seedplex learn can measure them.");
    }
    layers.stream()
        .map(Result.LayerReach::fit)
        .filter(Objects::nonNull)
        .distinct()
        .forEach(fit -> notes.add("The learned strengths are those of fit " + fit + "."));
    return notes;
  }
}
