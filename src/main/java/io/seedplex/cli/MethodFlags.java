package io.seedplex.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.events.Json;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The fields of a command that say how reach is found, which a comparison's jobs all share. */
final class MethodFlags {
  @Option(
      names = "--hops",
      paramLabel = "N",
      description = "Rounds of diffusion. Default: no limit.")
  @Nullable Long hops;

  @Option(
      names = "--as-of",
      paramLabel = "TIME",
      description = "The time to which weights fade and edges expire. Default: now.")
  @Nullable String asOf;

  @Option(
      names = "--random-seed",
      paramLabel = "N",
      description = "The same number gives the same result. Default: 0.")
  @Nullable Long randomSeed;

  @Option(
      names = "--estimator",
      paramLabel = "NAME",
      description = "auto (default), sketch or simulation.")
  @Nullable String estimator;

  @Option(
      names = "--epsilon",
      paramLabel = "E",
      description = "Stop once 1 - 1/e - E is certified. Default: work to a higher quality.")
  @Nullable Double epsilon;

  @Option(
      names = "--simulations",
      paramLabel = "N",
      description = "Cascades for each estimate of the simulation estimator.")
  @Nullable Long simulations;

  @Option(
      names = "--layer-algorithm",
      paramLabel = "NAME",
      description = "Inside each layer of KSN, ES and BSN: auto (default), sketch, imm or celf.")
  @Nullable String layerAlgorithm;

  /** Those that were given. */
  ObjectNode json() {
    ObjectNode json = Json.MAPPER.createObjectNode();
    json.put("hops", hops).put("asOf", asOf).put("randomSeed", randomSeed);
    json.put("estimator", estimator).put("epsilon", epsilon).put("simulations", simulations);
    return json.put("layerAlgorithm", layerAlgorithm).removeNulls();
  }
}
