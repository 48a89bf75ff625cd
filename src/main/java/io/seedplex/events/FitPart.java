package io.seedplex.events;

import io.seedplex.graph.LayerFit;
import io.seedplex.model.AccountId;
import io.seedplex.model.FitReport;
import java.util.List;

/** The content of one {@link Event.LoadFit} event. {@link FitEvents} writes and reads these. */
public sealed interface FitPart {

  /** The first part, whose report names the fit and its layers. */
  record Begin(FitReport report) implements FitPart {}

  /** Some edges of one layer's table, in the form that {@link LayerFit} describes. */
  record Strengths(String layer, List<Strength> rows) implements FitPart {}

  /** An arc's strength, or an account's factor if one of the ids is {@link LayerFit#ANYONE}. */
  record Strength(String source, String target, double value) {}

  /** Some accounts' chances to adopt unprompted. */
  record Unprompted(List<Chance> rows) implements FitPart {}

  /** An account's chance to adopt unprompted. */
  record Chance(AccountId account, double value) {}

  /** The last part, at which the fit becomes current if no part is missing. */
  record End() implements FitPart {}
}
