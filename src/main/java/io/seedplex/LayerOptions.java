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
 * How influence spreads in a layer. Each method sets the field of that name in a layer's
 * definition, and returns this object. Values are checked when a builder or a job takes them.
 */
public final class LayerOptions {
  private final ObjectNode json = Json.MAPPER.createObjectNode();

  /** Sets nothing. */
  public LayerOptions() {}

  /** {@code IC}, {@code LT}, {@code threshold}, {@code majority}, or a model on the class path. */
  public LayerOptions model(String model) {
    return set("model", model);
  }

  public LayerOptions direction(Direction direction) {
    return set("direction", direction);
  }

  /** The rule {@code share} or {@code given}. */
  public LayerOptions weights(String rule) {
    return set("weights", rule);
  }

  /** Each unit of weight is one try with this chance. */
  public LayerOptions weights(double chance) {
    return set("weights", chance);
  }

  /** Equal ids in layers of one id space are one person. */
  public LayerOptions idSpace(String idSpace) {
    return set("idSpace", idSpace);
  }

  /** For accounts without one of their own. */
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
