package io.seedplex.seeding.job;

import io.seedplex.diffusion.arcs.ArcStatistics;
import io.seedplex.graph.LayerSummary;
import io.seedplex.model.Command;
import io.seedplex.model.InputException;
import io.seedplex.model.Overweight;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** What a user should know about how the layers were read. */
public final class LayerWarnings {
  private LayerWarnings() {}

  /**
   * Warns of each layer's oddities.
   *
   * @throws InputException if the command insists on sketches and a layer has none
   */
  static void report(JobGraph graph, List<ArcStatistics> facts, Consumer<String> warn) {
    for (int layer = 0; layer < facts.size(); layer++) {
      LayerSummary summary = graph.layers().get(layer).summary();
      ArcStatistics found = facts.get(layer);
      String label = graph.label(layer);
      if (!summary.declared()) {
        warn.accept(label + " has not been declared, and runs on the defaults");
      }
      if (summary.edges() == 0) {
        warn.accept(label + " has no edges");
      }
      if (found.clipped() > 0) {
        warn.accept(
            "%s has given weights above 1, which count as 1 (arcs: %d)"
                .formatted(label, found.clipped()));
      }
      if (found.overweight() > 0 && summary.definition().overweight() == Overweight.NORMALIZE) {
        warn.accept(
            "%s has strengths that sum above 1, which were scaled to 1 (accounts: %d)"
                .formatted(label, found.overweight()));
      }
      if (!found.traits().reversible() && graph.command().estimator() == Command.Estimator.SKETCH) {
        throw new InputException(
            "estimator is sketch, but %s cannot be sampled in reverse; use auto or simulation"
                .formatted(describe(graph, facts, layer)));
      }
    }
  }

  /** Why no ratio can be proven, if a layer's model is the cause. */
  public static Optional<String> whyNoGuarantee(JobGraph graph, List<ArcStatistics> facts) {
    return IntStream.range(0, facts.size())
        .filter(layer -> !facts.get(layer).traits().submodular())
        .mapToObj(layer -> describe(graph, facts, layer) + " is not known to be submodular")
        .findFirst();
  }

  private static String describe(JobGraph graph, List<ArcStatistics> facts, int layer) {
    String kept = facts.get(layer).overweight() > 0 ? " with its overweight kept" : "";
    return graph.label(layer) + " (" + graph.definition(layer).model() + kept + ")";
  }
}
