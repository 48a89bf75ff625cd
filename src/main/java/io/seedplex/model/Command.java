package io.seedplex.model;

import com.fasterxml.jackson.annotation.JsonInclude;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A request for seeds, with its defaults filled in. {@code CommandParser} makes one from JSON.
 *
 * @param seedCount how many seeds to choose; null only if {@code maxCost} is set, which then
 *     decides the number
 * @param layers the layers that take part; null for all of them
 * @param asOf the time to which weights fade and edges expire; null for the moment at which the job
 *     runs
 * @param layerAlgorithm the name of the algorithm that KSN, ES and BSN run inside each layer
 * @param simulations how many cascades the simulation estimator runs for each estimate; null lets
 *     it choose
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Command(
    String id,
    String campaign,
    @Nullable Integer seedCount,
    Algorithm algorithm,
    Estimator estimator,
    @Nullable Double epsilon,
    @Nullable Integer hops,
    @Nullable List<String> layers,
    Map<String, LayerSettings> overrides,
    @Nullable Instant asOf,
    long randomSeed,
    @Nullable Selector include,
    @Nullable Selector exclude,
    @Nullable Selector candidates,
    @Nullable Selector audience,
    @Nullable Double maxCost,
    double stability,
    CrossLayer crossLayer,
    String layerAlgorithm,
    @Nullable Integer simulations,
    boolean dryRun) {

  /** How seeds are chosen. */
  public enum Algorithm implements Keyword {
    AUTO,
    /** Greedy over the whole multiplex. */
    ISF,
    /** Greedy in each layer alone, then a knapsack that divides the seeds among the layers. */
    KSN,
    /** The same number of seeds in each layer. */
    ES,
    /** All seeds in the best single layer. */
    BSN
  }

  /** How reach is estimated while choosing. */
  public enum Estimator implements Keyword {
    AUTO,
    /** By sampling reverse-reachable sets. */
    SKETCH,
    /** By simulating cascades forward from the seeds. */
    SIMULATION
  }

  /** How much KSN takes account of influence that crosses from one layer to another. */
  public enum CrossLayer implements Keyword {

    /** Seeds are chosen and valued inside each layer. */
    NONE,

    /** Seeds are chosen inside each layer, and valued on the whole multiplex. */
    PROFITS,

    /** Seeds are also chosen across the layers, and the better set is kept. */
    FULL
  }

  /**
   * Returns the command of a job that chooses no seeds, which takes every layer as it is defined.
   */
  public static Command defaults(String id) {
    return new Command(
        id,
        "default",
        null,
        Algorithm.AUTO,
        Estimator.AUTO,
        null,
        null,
        null,
        Map.of(),
        null,
        0,
        null,
        null,
        null,
        null,
        null,
        0,
        CrossLayer.FULL,
        "auto",
        null,
        false);
  }

  public LayerSettings overridesFor(String layer) {
    return overrides.getOrDefault(layer, LayerSettings.NONE);
  }

  public boolean takesPart(String layer) {
    return layers == null || layers.contains(layer);
  }
}
