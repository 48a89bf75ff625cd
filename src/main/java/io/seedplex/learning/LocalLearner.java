package io.seedplex.learning;

import static java.util.Objects.requireNonNullElse;

import io.seedplex.execution.JobResources;
import io.seedplex.graph.Fit;
import io.seedplex.graph.Layer;
import io.seedplex.graph.LayerSnapshot;
import io.seedplex.graph.Multiplex;
import io.seedplex.learning.layer.LayerLearner;
import io.seedplex.model.Command;
import io.seedplex.model.FitReport;
import io.seedplex.seeding.distributed.LayerSource;
import io.seedplex.seeding.distributed.LocalLayer;
import io.seedplex.seeding.job.Problem;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;

/** Learning on a multiplex that is all in this process. */
public final class LocalLearner {
  private LocalLearner() {}

  /**
   * Learns the strengths of every layer, even one that is not set to {@code weights: learned}. It
   * ignores any strengths that were learned before.
   */
  public static Fit learn(Multiplex multiplex, Instant asOf, JobResources resources) {
    FitCollector writer = new FitCollector(resources.memory());
    Problem problem = problem(multiplex, Command.defaults("learn"), asOf, resources);
    FitReport report =
        Learner.learn(problem, multiplex.adoptions(), resources, writer, Clock.systemUTC());
    return writer.toFit(report);
  }

  /**
   * Returns the multiplex with learned strengths for every layer that has {@code weights: learned}
   * under a command. It learns them, with the command's overrides applied, only if some such layer
   * has none yet.
   */
  public static Multiplex withFitFor(Command command, Multiplex multiplex, JobResources resources) {
    Instant asOf = requireNonNullElse(command.asOf(), Instant.now());
    return lacksFitFor(command, multiplex)
        ? multiplex.withFit(learn(withOverrides(multiplex, command), asOf, resources))
        : multiplex;
  }

  /** Returns whether a command takes a layer as learned for which the multiplex has no fit. */
  public static boolean lacksFitFor(Command command, Multiplex multiplex) {
    Fit fit = multiplex.fit();
    return multiplex.layers().stream()
        .filter(layer -> command.takesPart(layer.name()))
        .filter(layer -> layer.definition().with(command.overridesFor(layer.name())).isLearned())
        .anyMatch(layer -> fit == null || fit.layer(layer.name()) == null);
  }

  private static Multiplex withOverrides(Multiplex multiplex, Command command) {
    List<Layer> layers =
        multiplex.layers().stream()
            .map(
                layer ->
                    new Layer(
                        layer.definition().with(command.overridesFor(layer.name())),
                        layer.declared(),
                        layer.edges()))
            .toList();
    return new Multiplex(
        layers, multiplex.identities(), multiplex.erasures(), multiplex.adoptions(), null);
  }

  /**
   * Returns a problem whose layers answer the requests of a {@link Learner} or a {@link
   * SeedCredit}.
   */
  public static Problem problem(
      Multiplex multiplex, Command command, Instant asOf, JobResources resources) {
    List<LayerSource> layers = new ArrayList<>();
    for (Layer layer : multiplex.layers()) {
      LayerSnapshot snapshot = layer.snapshot(command.overridesFor(layer.name()), asOf, null);
      layers.add(
          new LocalLayer(
              snapshot, new LayerLearner(snapshot, resources)::answer, resources.workers()));
    }
    return new Problem(
        command,
        layers,
        multiplex.identities(),
        multiplex.adoptions(),
        Problem.Previous.NONE,
        Duration.ZERO);
  }
}
