package io.seedplex;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.events.CommandParser;
import io.seedplex.events.EventParser;
import io.seedplex.events.Json;
import io.seedplex.model.Command;
import java.time.Instant;
import java.util.List;

/**
 * A request for seeds. Each method sets the command's field of that name, and returns this object.
 * Values are checked when a job takes them.
 */
public final class CommandOptions {
  // JSON, so that a command from code meets the checks and defaults of every other command.
  private final ObjectNode json;

  /** Every field has its default. */
  public CommandOptions() {
    this(Json.MAPPER.createObjectNode());
  }

  private CommandOptions(ObjectNode json) {
    this.json = json;
  }

  /**
   * A command as it goes on the commands topic.
   *
   * @throws InputException naming the field that is unknown or wrong
   */
  public static CommandOptions fromJson(String command) {
    JsonNode json = Json.parse(EventParser.checkSize(command.getBytes(UTF_8)));
    CommandParser.parse(json);
    return new CommandOptions((ObjectNode) json);
  }

  public CommandOptions id(String id) {
    return set("id", id);
  }

  public CommandOptions campaign(String campaign) {
    return set("campaign", campaign);
  }

  public CommandOptions seedCount(int seedCount) {
    return set("seedCount", seedCount);
  }

  /** The most that the seeds may cost together. With it, {@code seedCount} has no default. */
  public CommandOptions maxCost(double maxCost) {
    return set("maxCost", maxCost);
  }

  /** Always seeded. */
  public CommandOptions include(SelectorOptions people) {
    return set("include", people.toJson());
  }

  /** Never seeded. */
  public CommandOptions exclude(SelectorOptions people) {
    return set("exclude", people.toJson());
  }

  /** The only ones who may be chosen. */
  public CommandOptions candidates(SelectorOptions people) {
    return set("candidates", people.toJson());
  }

  /** The only ones who count toward reach. */
  public CommandOptions audience(SelectorOptions people) {
    return set("audience", people.toJson());
  }

  /** Keeps the previous seeds as far as that loses no more than this fraction of reach. */
  public CommandOptions stability(double fraction) {
    return set("stability", fraction);
  }

  /** Those that take part. */
  public CommandOptions layers(String... layers) {
    return set("layers", List.of(layers));
  }

  /** Adds to {@code overrides}: other settings of one layer, for this job alone. */
  public CommandOptions override(String layer, LayerOptions options) {
    json.withObjectProperty("overrides").set(requireNonNull(layer, "layer"), options.toJson());
    return this;
  }

  /** The rounds of diffusion. */
  public CommandOptions hops(int hops) {
    return set("hops", hops);
  }

  /** The time to which weights fade and edges expire. */
  public CommandOptions asOf(Instant time) {
    return set("asOf", time.toString());
  }

  public CommandOptions randomSeed(long randomSeed) {
    return set("randomSeed", randomSeed);
  }

  public CommandOptions algorithm(Command.Algorithm algorithm) {
    return set("algorithm", algorithm);
  }

  public CommandOptions crossLayer(Command.CrossLayer crossLayer) {
    return set("crossLayer", crossLayer);
  }

  public CommandOptions estimator(Command.Estimator estimator) {
    return set("estimator", estimator);
  }

  /** The algorithm inside each layer, for KSN, ES and BSN. */
  public CommandOptions layerAlgorithm(String name) {
    return set("layerAlgorithm", name);
  }

  /** Stops once 1 - 1/e - epsilon is certified. */
  public CommandOptions epsilon(double epsilon) {
    return set("epsilon", epsilon);
  }

  /** The cascades behind each estimate of the simulation estimator. */
  public CommandOptions simulations(int simulations) {
    return set("simulations", simulations);
  }

  Command toCommand() {
    return CommandParser.parse(json);
  }

  private CommandOptions set(String field, Object value) {
    json.set(field, Json.MAPPER.valueToTree(requireNonNull(value, field)));
    return this;
  }
}
