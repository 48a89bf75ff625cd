package io.seedplex.service;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.events.CommandParser;
import io.seedplex.events.Json;
import io.seedplex.execution.JobResources;
import io.seedplex.execution.Progress;
import io.seedplex.experiments.AdoptionGenerator;
import io.seedplex.graph.Adoptions;
import io.seedplex.graph.EdgeChanges;
import io.seedplex.graph.EdgeFixtures;
import io.seedplex.graph.EdgeOp;
import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.Identities;
import io.seedplex.graph.Layer;
import io.seedplex.graph.Multiplex;
import io.seedplex.learning.LocalLearner;
import io.seedplex.model.Ageing;
import io.seedplex.model.LayerDefinition;
import io.seedplex.model.LayerSettings;
import io.seedplex.model.Weights;
import io.seedplex.seeding.Engine;
import io.seedplex.seeding.job.Problem;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.ForkJoinPool;

/**
 * A small multiplex of learned layers in one id space, with adoptions that spread along its edges.
 * The account {@link #HUB} has followers in every layer, and adopts often.
 */
public final class SampleAdoptions {
  public static final String HUB = "secret-hub";

  private SampleAdoptions() {}

  public static Multiplex generate(String... layers) {
    return generate(300, layers);
  }

  public static Multiplex generate(int accounts, String... layers) {
    Random random = new Random(1);
    List<Layer> truth = new ArrayList<>();
    List<Layer> observed = new ArrayList<>();
    for (String name : layers) {
      EdgeChanges changes = new EdgeChanges();
      for (int follower = 1; follower < accounts; follower++) {
        for (int i = 0; i < 3; i++) {
          int followed = (int) (follower * Math.pow(random.nextDouble(), 1.5));
          changes.edge(EdgeOp.SET, id(followed), id(follower), 1, 0);
        }
      }
      EdgeTable edges = changes.applyTo(EdgeTable.EMPTY, Ageing.NONE);
      truth.add(new Layer(definition(name, "IC", Weights.tries(0.2 / layers.length)), true, edges));
      observed.add(new Layer(definition(name, "auto", Weights.LEARNED), true, edges));
    }
    Adoptions adoptions =
        new AdoptionGenerator(accounts / 2, 20, 0.3, Duration.ofHours(1), 1)
            .generate(new Multiplex(truth, Identities.NONE, List.of()));
    return new Multiplex(observed, Identities.NONE, List.of(), adoptions, null);
  }

  /** Learns in this process, as the command line does from files. */
  public static Multiplex withFit(Multiplex multiplex) {
    return multiplex.withFit(LocalLearner.learn(multiplex, Instant.EPOCH, resources()));
  }

  /** Solves in this process, and returns the parts of the result that the service must match. */
  public static JsonNode solve(Multiplex multiplex, String command, long isfMaxEdges) {
    Engine engine = new Engine(isfMaxEdges, Clock.systemUTC());
    JobResources resources = resources();
    Problem problem =
        engine.problem(
            multiplex,
            CommandParser.parse(command.replace('\'', '"')),
            Problem.Previous.NONE,
            resources);
    return comparable(Json.parse(Json.write(engine.solve(problem, resources))));
  }

  /** Returns a result's seeds, reach, fingerprint and layers, each of which names its fit. */
  public static JsonNode comparable(JsonNode result) {
    return result.<ObjectNode>deepCopy().retain("seeds", "reach", "snapshot", "layers");
  }

  /** Returns the layers and their edges as events that name their types. */
  public static List<String> graphEvents(Multiplex multiplex) {
    List<String> events = new ArrayList<>();
    for (Layer layer : multiplex.layers()) {
      events.add(
          Json.MAPPER.<ObjectNode>valueToTree(layer.definition()).put("type", "layer").toString());
      EdgeFixtures.of(layer.edges())
          .keySet()
          .forEach(edge -> events.add(SampleEvents.edge(layer.name(), edge.get(0), edge.get(1))));
    }
    return events;
  }

  public static List<String> adoptionEvents(Multiplex multiplex) {
    List<String> events = new ArrayList<>();
    multiplex
        .adoptions()
        .forEach(
            (account, item, time) ->
                events.add(adoption(account.layer(), account.id(), item, time)));
    return events;
  }

  public static String adoption(String layer, String id, String item, long time) {
    return Json.MAPPER
        .createObjectNode()
        .put("type", "adoption")
        .put("layer", layer)
        .put("id", id)
        .put("item", item)
        .put("time", time)
        .toString();
  }

  private static String id(int account) {
    return account == 3 ? HUB : "p" + account;
  }

  private static LayerDefinition definition(String layer, String model, Weights weights) {
    return LayerDefinition.defaults(layer)
        .with(new LayerSettings(model, null, weights, "people", null, null, null, null));
  }

  private static JobResources resources() {
    return new JobResources(ForkJoinPool.commonPool(), 1L << 30, Progress.NONE);
  }
}
