package io.seedplex.cli;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.events.DefinitionParser;
import io.seedplex.events.Json;
import io.seedplex.events.JsonFields;
import io.seedplex.files.ReadRequest;
import io.seedplex.model.LayerSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import picocli.CommandLine.Option;

/**
 * The flags that define layers without a manifest. A plain value applies to every layer, and {@code
 * LAYER=VALUE} applies to one.
 */
final class LayerFlags {
  @Option(
      names = "--model",
      paramLabel = "[LAYER=]MODEL",
      description =
          "The diffusion model: IC (default), LT, threshold or majority. With learned weights also auto, which takes the better of IC and LT.")
  List<String> model = new ArrayList<>();

  @Option(
      names = "--direction",
      paramLabel = "[LAYER=]WAY",
      description =
          "forward (the first of a pair influences the second), reverse (for who follows whom) or both (for friends). Default: what the file says, else forward.")
  List<String> direction = new ArrayList<>();

  @Option(
      names = "--weights",
      paramLabel = "[LAYER=]RULE",
      description =
          "How a weight becomes a strength of influence: share (default; its part of all the weight into the target), given (as it is), a number (the chance for each unit of weight), or learned (from --adoptions).")
  List<String> weights = new ArrayList<>();

  @Option(
      names = "--id-space",
      paramLabel = "[LAYER=]NAME",
      description = "Equal ids in layers of one id space are one person.")
  List<String> idSpace = new ArrayList<>();

  @Option(
      names = "--threshold",
      paramLabel = "[LAYER=]T",
      description = "The threshold of accounts that have none of their own. Default: 0.5.")
  List<String> threshold = new ArrayList<>();

  @Option(
      names = "--overweight",
      paramLabel = "[LAYER=]RULE",
      description = "If LT strengths into an account sum above 1: normalize (default) or keep.")
  List<String> overweight = new ArrayList<>();

  @Option(
      names = "--half-life",
      paramLabel = "[LAYER=]SPAN",
      description = "Weights fade by half in this time, such as 30d.")
  List<String> halfLife = new ArrayList<>();

  @Option(
      names = "--expire-after",
      paramLabel = "[LAYER=]SPAN",
      description = "Edges this old are dropped, such as 90d.")
  List<String> expireAfter = new ArrayList<>();

  /**
   * The settings by the name of their layer. Those for every layer are under {@link
   * ReadRequest#ANY_LAYER}.
   */
  Map<String, LayerSettings> settings() {
    ObjectNode json = Json.MAPPER.createObjectNode();
    put(json, "model", model);
    put(json, "direction", direction);
    put(json, "weights", weights);
    put(json, "idSpace", idSpace);
    put(json, "threshold", threshold);
    put(json, "overweight", overweight);
    put(json, "halfLife", halfLife);
    put(json, "expireAfter", expireAfter);
    Map<String, LayerSettings> settings = new TreeMap<>();
    for (Map.Entry<String, JsonNode> layer : json.properties()) {
      settings.put(
          layer.getKey(), DefinitionParser.settings(new JsonFields(layer.getValue(), "the flags")));
    }
    return settings;
  }

  private static void put(ObjectNode json, String field, List<String> values) {
    for (String value : values) {
      int equals = value.lastIndexOf('=');
      String layer = equals < 0 ? ReadRequest.ANY_LAYER : value.substring(0, equals);
      CommandFlags.putSetting(json.withObjectProperty(layer), field, value.substring(equals + 1));
    }
  }
}
