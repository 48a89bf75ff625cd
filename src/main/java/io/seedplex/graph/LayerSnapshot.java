package io.seedplex.graph;

import io.seedplex.model.Ageing;
import io.seedplex.model.LayerDefinition;
import java.time.Instant;
import java.util.function.IntToDoubleFunction;

/**
 * A layer as one job sees it: with its overrides, and without the edges expired at {@code asOf}.
 */
public record LayerSnapshot(LayerSummary summary, EdgeTable edges, Instant asOf) {
  public LayerDefinition definition() {
    return summary.definition();
  }

  /** Returns a function from an edge's number to its weight, faded to {@code asOf}. */
  public IntToDoubleFunction weights() {
    Ageing ageing = definition().ageing();
    long now = asOf.toEpochMilli();
    return ageing.halfLife() == null
        ? edges::weight
        : edge -> ageing.fade(edges.weight(edge), edges.time(edge), now);
  }
}
