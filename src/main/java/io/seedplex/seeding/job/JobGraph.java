package io.seedplex.seeding.job;

import static java.util.Objects.requireNonNullElse;

import io.seedplex.diffusion.DiffusionModels;
import io.seedplex.diffusion.LiveArcs;
import io.seedplex.diffusion.arcs.AccountIndex;
import io.seedplex.graph.LayerSummary;
import io.seedplex.graph.People;
import io.seedplex.model.AccountId;
import io.seedplex.model.Command;
import io.seedplex.model.InputException;
import io.seedplex.model.LayerDefinition;
import io.seedplex.seeding.distributed.LayerSource;
import java.util.Collection;
import java.util.List;
import java.util.stream.Collectors;

/** The layers that take part in a job, and the people in them. */
public record JobGraph(
    Command command, List<LayerSource> layers, People people, AccountIndex accountIndex) {
  /**
   * Works out who is who.
   *
   * @throws InputException if the command names an unknown layer, or there is no edge to work on
   */
  public static JobGraph of(Problem problem) {
    Command command = problem.command();
    if (problem.layers().stream().allMatch(layer -> layer.summary().edges() == 0)) {
      throw new InputException("the graph is empty: no layer has an edge");
    }
    List<String> known = problem.layers().stream().map(layer -> layer.summary().name()).toList();
    requireKnown("layers", requireNonNullElse(command.layers(), List.of()), known);
    requireKnown("overrides", command.overrides().keySet(), known);
    List<LayerSource> layers =
        problem.layers().stream().filter(l -> command.takesPart(l.summary().name())).toList();
    if (layers.stream().allMatch(layer -> layer.summary().edges() == 0)) {
      throw new InputException("the graph is empty: none of the chosen layers has an edge");
    }
    People people =
        new People(
            problem.layers().stream().map(l -> roster(l, command)).toList(), problem.identities());
    List<int[]> personOf = layers.stream().map(l -> people.ofAccounts(l.summary().name())).toList();
    return new JobGraph(command, layers, people, new AccountIndex(personOf, people.count()));
  }

  public List<LayerSummary> summaries() {
    return layers.stream().map(LayerSource::summary).toList();
  }

  public LayerDefinition definition(int layer) {
    return layers.get(layer).summary().definition();
  }

  public long edges() {
    return summaries().stream().mapToLong(LayerSummary::edges).sum();
  }

  /** The fixed thresholds of a layer's accounts, if its model can use them. */
  double[] thresholds(int layer) {
    LayerDefinition definition = definition(layer);
    return DiffusionModels.named(definition.model()).liveArcs() == LiveArcs.NONE
        ? people.thresholds(definition.layer(), definition.threshold())
        : new double[0];
  }

  /** A layer, in the form for messages. */
  public String label(int layer) {
    return "layer " + InputException.quote(definition(layer).layer());
  }

  /** A person, in the form for messages. */
  public AccountId nameOf(int person) {
    return people.idsOf(new int[] {person}).get(0).get(0);
  }

  private static People.LayerAccounts roster(LayerSource layer, Command command) {
    return new People.LayerAccounts(
        layer.summary().definition(), layer.accounts(), command.takesPart(layer.summary().name()));
  }

  private static void requireKnown(String field, Collection<String> names, List<String> known) {
    for (String name : names) {
      if (!known.contains(name)) {
        String some =
            known.stream().limit(20).map(InputException::quote).collect(Collectors.joining(", "));
        throw new InputException(
            "%s names %s, which is no layer; there are %s%s"
                .formatted(
                    field, InputException.quote(name), some, known.size() > 20 ? ", ..." : ""));
      }
    }
  }
}
