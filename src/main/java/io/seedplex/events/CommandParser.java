package io.seedplex.events;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.model.Command;
import io.seedplex.model.InputException;
import io.seedplex.model.LayerSettings;
import io.seedplex.model.Limits;
import io.seedplex.model.Selector;
import io.seedplex.model.TargetReach;
import io.seedplex.seeding.Engine;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.stream.Stream;

/** The parser of commands. It validates their fields and fills in the defaults. */
public final class CommandParser {

  public static final int DEFAULT_SEED_COUNT = 10;

  /**
   * The limit on a command as it is stored, which must fit one Kafka record. It can be larger than
   * it arrived, because numeric ids are written as text.
   */
  private static final int MAX_STORED_BYTES = Limits.EVENT_BYTES * 3 / 2;

  private CommandParser() {}

  /**
   * Reads a command, and gives it a new id if it has none.
   *
   * @throws InputException naming the field that is unknown or wrong
   */
  public static Command parse(JsonNode json) {
    JsonFields fields = new JsonFields(json, "a command");
    String id = fields.optional("id", CommandParser::routeName);
    String campaign = fields.orElse("campaign", CommandParser::routeName, "default");
    Integer seedCount = fields.optional("seedCount", JsonFields.count(1, Limits.SEEDS));
    Double maxCost = fields.optional("maxCost", JsonFields::amount);
    TargetReach targetReach =
        fields.optional(
            "targetReach",
            (name, value) ->
                TargetReach.parse(value.isValueNode() ? value.asText() : value.toString()));
    Command command =
        new Command(
            id == null ? UUID.randomUUID().toString() : id,
            campaign,
            fields.optional("item", JsonFields::id),
            fillsSeedCount(json) ? Integer.valueOf(DEFAULT_SEED_COUNT) : seedCount,
            fields.keywordOr("algorithm", Command.Algorithm.AUTO),
            fields.keywordOr("estimator", Command.Estimator.AUTO),
            fields.optional("epsilon", CommandParser::epsilon),
            fields.optional("hops", JsonFields.count(0, Integer.MAX_VALUE)),
            fields.optional("layers", CommandParser::layers),
            fields.orElse("overrides", CommandParser::overrides, Map.of()),
            fields.optional("asOf", CommandParser::instant),
            fields.orElse("randomSeed", JsonFields.wholeNumber(Long.MIN_VALUE, Long.MAX_VALUE), 0L),
            fields.optional("include", CommandParser::selector),
            fields.optional("exclude", CommandParser::selector),
            fields.optional("candidates", CommandParser::selector),
            fields.optional("audience", CommandParser::selector),
            maxCost,
            fields.orElse("stability", JsonFields::fraction, 0.0),
            fields.keywordOr("crossLayer", Command.CrossLayer.FULL),
            fields.orElse("layerAlgorithm", JsonFields::name, "auto").toLowerCase(Locale.ROOT),
            fields.optional("simulations", JsonFields.count(1, Limits.SIMULATIONS)),
            fields.orElse("dryRun", JsonFields::flag, false),
            fields.optional("converted", CommandParser::selector),
            targetReach,
            fields.optional("alternates", JsonFields.count(0, Limits.ALTERNATES)));
    if (fields.orElse(CommandRequest.INHERIT, JsonFields::flag, false)) {
      throw new InputException(
          "inherit is only for a job in the service, which has the campaign's stored command");
    }
    fields.refuseOthers();
    Engine.check(command);
    checkDepth(Json.MAPPER.valueToTree(command));
    if (Json.write(command).length > MAX_STORED_BYTES) {
      throw new InputException(
          "with its ids written as text, the command is past the limit of %s bytes"
              .formatted(MAX_STORED_BYTES));
    }
    return command;
  }

  /** Returns whether {@link #parse} fills in the seed count of this command. */
  static boolean fillsSeedCount(JsonNode json) {
    return Stream.of("seedCount", "maxCost", "targetReach").noneMatch(json::hasNonNull);
  }

  /**
   * Returns the fields that a command passes on to one that is patched onto it. The seed count is
   * the only field whose default depends on other fields, so any other default may stay.
   *
   * @param defaultSeedCount whether the command's seed count was only filled in
   */
  public static ObjectNode inheritedFields(Command command, boolean defaultSeedCount) {
    ObjectNode fields =
        Json.MAPPER.<ObjectNode>valueToTree(command).remove(List.of("id", "dryRun"));
    return defaultSeedCount ? fields.without("seedCount") : fields;
  }

  static void checkDepth(JsonNode command) {
    if (depth(command) > Limits.COMMAND_DEPTH) {
      throw new InputException(
          "the command is nested past the limit of %s levels".formatted(Limits.COMMAND_DEPTH));
    }
  }

  private static int depth(JsonNode json) {
    return json.isContainerNode()
        ? 1 + json.valueStream().mapToInt(CommandParser::depth).max().orElse(0)
        : 0;
  }

  public static Command withId(Command command, String id) {
    return Json.MAPPER.convertValue(
        Json.MAPPER.<ObjectNode>valueToTree(command).put("id", id), Command.class);
  }

  public static Command parse(byte[] json) {
    return parse(Json.parse(EventParser.checkSize(json)));
  }

  public static Command parse(String json) {
    return parse(json.getBytes(UTF_8));
  }

  /** Reads the name of a job or a campaign, which must be usable as a segment of an HTTP path. */
  public static String routeName(String field, JsonNode value) {
    String name = JsonFields.name(field, value);
    if (name.equals(".") || name.equals("..")) {
      throw new InputException(
          field + " cannot be " + InputException.quote(name) + ", which no HTTP path can hold");
    }
    return name;
  }

  private static Instant instant(String name, JsonNode value) {
    return Instant.ofEpochMilli(JsonFields.time(name, value));
  }

  private static double epsilon(String name, JsonNode value) {
    if (!value.isNumber() || !(value.doubleValue() > 0 && value.doubleValue() < 1)) {
      throw JsonFields.wrongValue(name, "a number above 0 and below 1", value);
    }
    return value.doubleValue();
  }

  private static List<String> layers(String name, JsonNode value) {
    List<String> layers = JsonFields.list(JsonFields::name).apply(name, value);
    if (layers.isEmpty()) {
      throw new InputException("layers is empty; leave it out to use every layer");
    }
    return layers.stream().distinct().toList();
  }

  private static Map<String, LayerSettings> overrides(String name, JsonNode value) {
    if (!value.isObject()) {
      throw JsonFields.wrongValue(name, "an object with settings for each layer", value);
    }
    Map<String, LayerSettings> overrides = new TreeMap<>();
    for (Map.Entry<String, JsonNode> layer : value.properties()) {
      JsonFields fields =
          new JsonFields(
              layer.getValue(), "the overrides for " + InputException.quote(layer.getKey()));
      overrides.put(
          Limits.name("a layer in overrides", layer.getKey()), DefinitionParser.settings(fields));
      fields.refuseOthers();
    }
    return Collections.unmodifiableMap(overrides);
  }

  public static Selector selector(String name, JsonNode value) {
    JsonFields fields = new JsonFields(value, name);
    Selector selector =
        new Selector(
            fields.optional("accounts", JsonFields.list(JsonFields::account)),
            fields.optional("tags", JsonFields.list(JsonFields::name)),
            fields.optional("layers", JsonFields.list(JsonFields::name)),
            fields.optional(
                "items",
                JsonFields.list((field, item) -> Limits.id(field, JsonFields.text(field, item)))),
            fields.optional("campaigns", JsonFields.list(JsonFields::name)),
            fields.optional("all", JsonFields.list(CommandParser::selector)),
            fields.optional("not", CommandParser::selector));
    fields.refuseOthers();
    return selector;
  }
}
