package io.seedplex.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.model.Command;
import io.seedplex.model.InputException;
import io.seedplex.model.LayerSettings;
import io.seedplex.model.Limits;
import io.seedplex.model.Selector;
import io.seedplex.model.Times;
import io.seedplex.seeding.Engine;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;

/** Reads commands, checks them, and fills in their defaults. */
public final class Commands {
  /** A job and a campaign are found by their name in a route's path. */
  private static String routeName(String field, JsonNode value) {
    String name = Fields.name(field, value);
    if (name.equals(".") || name.equals("..")) {
      throw new InputException(
          field + " cannot be " + InputException.quote(name) + ", which no HTTP path can hold");
    }
    return name;
  }

  private static final int DEFAULT_SEED_COUNT = 10;

  /** A command may grow when it is written again, and must still fit one record. */
  private static final int STORED_BYTES = Limits.EVENT_BYTES * 3 / 2;

  private Commands() {}

  /**
   * Reads a command, and gives it a new id if it has none.
   *
   * @throws InputException naming the field that is unknown or wrong
   */
  public static Command parse(JsonNode json) {
    Fields fields = new Fields(json, "a command");
    String id = fields.optional("id", Commands::routeName);
    String campaign = fields.orElse("campaign", Commands::routeName, "default");
    Integer seedCount = fields.optional("seedCount", Fields.count(1, Limits.SEEDS));
    Double maxCost = fields.optional("maxCost", Fields::amount);
    Command command =
        new Command(
            id == null ? UUID.randomUUID().toString() : id,
            campaign,
            seedCount == null && maxCost == null ? Integer.valueOf(DEFAULT_SEED_COUNT) : seedCount,
            fields.orElse(
                "algorithm", Fields.keyword(Command.Algorithm.class), Command.Algorithm.AUTO),
            fields.orElse(
                "estimator", Fields.keyword(Command.Estimator.class), Command.Estimator.AUTO),
            fields.optional("epsilon", Commands::epsilon),
            fields.optional("hops", Fields.count(0, Integer.MAX_VALUE)),
            fields.optional("layers", Commands::layers),
            fields.orElse("overrides", Commands::overrides, Map.of()),
            fields.optional(
                "asOf",
                (name, value) -> Instant.ofEpochMilli(Times.parse(name, Fields.text(name, value)))),
            fields.orElse("randomSeed", Fields.whole(Long.MIN_VALUE, Long.MAX_VALUE), 0L),
            fields.optional("include", Commands::selector),
            fields.optional("exclude", Commands::selector),
            fields.optional("candidates", Commands::selector),
            fields.optional("audience", Commands::selector),
            maxCost,
            fields.orElse("stability", Commands::stability, 0.0),
            fields.orElse(
                "crossLayer", Fields.keyword(Command.CrossLayer.class), Command.CrossLayer.FULL),
            fields.orElse("layerAlgorithm", Fields::name, "auto").toLowerCase(Locale.ROOT),
            fields.optional("simulations", Fields.count(1, Limits.SIMULATIONS)),
            fields.orElse("dryRun", Fields::flag, false));
    fields.refuseOthers();
    Engine.check(command);
    if (Json.write(command).length > STORED_BYTES) {
      throw new InputException(
          "with its ids written as text, the command is past the limit of "
              + STORED_BYTES
              + " bytes");
    }
    return command;
  }

  public static Command withId(Command command, String id) {
    return Json.MAPPER.convertValue(
        Json.MAPPER.<ObjectNode>valueToTree(command).put("id", id), Command.class);
  }

  public static Command parse(byte[] json) {
    return parse(Json.parse(Events.checkSize(json)));
  }

  public static Command parse(String json) {
    return parse(json.getBytes(UTF_8));
  }

  private static double epsilon(String name, JsonNode value) {
    if (!value.isNumber() || !(value.doubleValue() > 0 && value.doubleValue() < 1)) {
      throw Fields.wrong(name, "a number above 0 and below 1", value);
    }
    return value.doubleValue();
  }

  private static double stability(String name, JsonNode value) {
    if (Fields.amount(name, value) > 1) {
      throw Fields.wrong(name, "a fraction from 0 to 1", value);
    }
    return value.doubleValue();
  }

  private static List<String> layers(String name, JsonNode value) {
    List<String> layers = Fields.list(Fields::name).apply(name, value);
    if (layers.isEmpty()) {
      throw new InputException("layers is empty; leave it out to use every layer");
    }
    return layers.stream().distinct().toList();
  }

  private static Map<String, LayerSettings> overrides(String name, JsonNode value) {
    if (!value.isObject()) {
      throw Fields.wrong(name, "an object with settings for each layer", value);
    }
    Map<String, LayerSettings> overrides = new TreeMap<>();
    for (Map.Entry<String, JsonNode> layer : value.properties()) {
      Fields fields =
          new Fields(layer.getValue(), "the overrides for " + InputException.quote(layer.getKey()));
      overrides.put(
          Limits.name("a layer in overrides", layer.getKey()), Definitions.settings(fields));
      fields.refuseOthers();
    }
    return Collections.unmodifiableMap(overrides);
  }

  private static Selector selector(String name, JsonNode value) {
    Fields fields = new Fields(value, name);
    Selector selector =
        new Selector(
            fields.optional("accounts", Fields.list(Fields::account)),
            fields.optional("tags", Fields.list(Fields::name)),
            fields.optional("layers", Fields.list(Fields::name)));
    fields.refuseOthers();
    return selector;
  }
}
