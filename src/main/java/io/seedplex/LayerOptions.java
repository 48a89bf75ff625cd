package io.seedplex;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.events.DefinitionParser;
import io.seedplex.events.Json;
import io.seedplex.events.JsonFields;
import io.seedplex.model.Direction;
import io.seedplex.model.LayerSettings;
import io.seedplex.model.Overweight;
import java.time.Duration;

/**
 * The settings that say how influence spreads in a layer. Each method sets the field of the same
 * name in the layer's definition and returns this object. The values are checked when a builder or
 * a job takes them.
 */
public final class LayerOptions {
  private final ObjectNode json = Json.MAPPER.createObjectNode();

  /** Creates options in which no field is set. */
  public LayerOptions() {}

  /**
   * Names the diffusion model: {@code IC}, {@code LT}, {@code threshold}, {@code majority}, or a
   * model on the class path. With learned weights, {@code auto} takes the better of IC and LT.
   */
  public LayerOptions model(String model) {
    return set("model", model);
  }

  public LayerOptions direction(Direction direction) {
    return set("direction", direction);
  }

  /**
   * Names the rule that turns weights into strengths: {@code share}, {@code given} or {@code
   * learned}.
   */
  public LayerOptions weights(String rule) {
    return set("weights", rule);
  }

  /** Treats each unit of an edge's weight as one try that succeeds with this chance. */
  public LayerOptions weights(double chance) {
    return set("weights", chance);
  }

  /** Names the id space. Equal ids in layers of the same id space are one person. */
  public LayerOptions idSpace(String idSpace) {
    return set("idSpace", idSpace);
  }

  /** Sets the threshold of the accounts that have none of their own. */
  public LayerOptions threshold(double threshold) {
    return set("threshold", threshold);
  }

  public LayerOptions overweight(Overweight overweight) {
    return set("overweight", overweight);
  }

  public LayerOptions halfLife(Duration halfLife) {
    return set("halfLife", halfLife.toString());
  }

  public LayerOptions expireAfter(Duration age) {
    return set("expireAfter", age.toString());
  }

  ObjectNode toJson() {
    return json.deepCopy();
  }

  LayerSettings toSettings() {
    return DefinitionParser.settings(new JsonFields(json, "a layer"));
  }

  private LayerOptions set(String field, Object value) {
    json.set(field, Json.MAPPER.valueToTree(requireNonNull(value, field)));
    return this;
  }
}
