package io.seedplex.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.events.CommandParser;
import io.seedplex.events.Json;
import io.seedplex.files.text.TextFile;
import io.seedplex.model.Command;
import io.seedplex.model.InputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** A command's fields as flags. They are put into its JSON, so that both are checked alike. */
final class CommandFlags {
  private static final String WHO = "WHO";

  @Option(
      names = {"-k", "--seed-count"},
      paramLabel = "N",
      description = "How many people to seed. Default: 10.")
  @Nullable Long seedCount;

  @Option(
      names = "--algorithm",
      paramLabel = "NAME",
      description = "auto (default), isf, ksn, es or bsn.")
  @Nullable String algorithm;

  @Option(
      names = "--include",
      paramLabel = WHO,
      description =
          "Always seed these. WHO is LAYER:ID, tag=TAG, layer=LAYER or a selector in JSON; repeat the flag for more.")
  List<String> include = new ArrayList<>();

  @Option(names = "--exclude", paramLabel = WHO, description = "Never seed these.")
  List<String> exclude = new ArrayList<>();

  @Option(names = "--candidates", paramLabel = WHO, description = "Seed only these.")
  List<String> candidates = new ArrayList<>();

  @Option(names = "--audience", paramLabel = WHO, description = "Count only these toward reach.")
  List<String> audience = new ArrayList<>();

  @Option(
      names = "--max-cost",
      paramLabel = "COST",
      description = "The limit on the seeds' summed cost.")
  @Nullable Double maxCost;

  @Option(
      names = "--stability",
      paramLabel = "FRACTION",
      description = "Keep previous seeds where that loses at most this fraction of reach.")
  @Nullable Double stability;

  @Option(
      names = "--layers",
      paramLabel = "LAYER",
      split = ",",
      description = "The layers that take part. Default: all.")
  List<String> layers = new ArrayList<>();

  @Option(
      names = "--overrides",
      paramLabel = "LAYER.FIELD=VALUE",
      description = "Another layer setting for this job alone, such as twitter.model=LT; or JSON.")
  List<String> overrides = new ArrayList<>();

  @Option(
      names = "--cross-layer",
      paramLabel = "MODE",
      description = "How far KSN looks beyond each layer: full (default), profits or none.")
  @Nullable String crossLayer;

  @Option(
      names = "--campaign",
      paramLabel = "NAME",
      description = "The result's key. Default: default.")
  @Nullable String campaign;

  @Option(names = "--id", paramLabel = "ID", description = "The job's id. Default: a new one.")
  @Nullable String id;

  @Option(names = "--dry-run", arity = "0..0", description = "Publish nothing to the seeds topic.")
  @Nullable Boolean dryRun;

  @Option(
      names = "--command",
      paramLabel = "FILE",
      description = "A command in JSON. Flags win over its fields.")
  @Nullable Path file;

  @Mixin MethodFlags method = new MethodFlags();

  Command command() {
    return CommandParser.parse(json());
  }

  /** The command as it was given, without its defaults. */
  ObjectNode json() {
    ObjectNode flags = method.json();
    flags.put("seedCount", seedCount).put("algorithm", algorithm).put("maxCost", maxCost);
    flags.put("stability", stability).put("crossLayer", crossLayer);
    flags.put("campaign", campaign).put("id", id).put("dryRun", dryRun);
    layers.forEach(layer -> flags.withArrayProperty("layers").add(layer));
    include.forEach(who -> select(flags, "include", who));
    exclude.forEach(who -> select(flags, "exclude", who));
    candidates.forEach(who -> select(flags, "candidates", who));
    audience.forEach(who -> select(flags, "audience", who));

    ObjectNode command =
        file == null
            ? Json.MAPPER.createObjectNode()
            : object(file.toString(), TextFile.json(file));
    command.setAll(flags.removeNulls());
    overrides.forEach(override -> override(child(command, "overrides"), override));
    return command;
  }

  private static void select(ObjectNode flags, String name, String who) {
    ObjectNode selector = flags.withObjectProperty(name);
    int colon = who.indexOf(':');
    if (who.startsWith("{")) {
      for (Map.Entry<String, JsonNode> field : parse("--" + name, who).properties()) {
        JsonNode value = field.getValue();
        (value.isArray() ? value : List.of(value))
            .forEach(selector.withArrayProperty(field.getKey())::add);
      }
    } else if (who.startsWith("tag=")) {
      selector.withArrayProperty("tags").add(who.substring("tag=".length()));
    } else if (who.startsWith("layer=")) {
      selector.withArrayProperty("layers").add(who.substring("layer=".length()));
    } else if (colon > 0) {
      selector
          .withArrayProperty("accounts")
          .addObject()
          .put("layer", who.substring(0, colon))
          .put("id", who.substring(colon + 1));
    } else {
      throw new InputException(
          "--%s takes LAYER:ID, tag=TAG, layer=LAYER or JSON, not %s"
              .formatted(name, InputException.quote(who)));
    }
  }

  private static void override(ObjectNode overrides, String text) {
    if (text.startsWith("{")) {
      for (Map.Entry<String, JsonNode> layer : parse("--overrides", text).properties()) {
        child(overrides, layer.getKey())
            .setAll(object("each layer in --overrides", layer.getValue()));
      }
      return;
    }
    Matcher parts = Pattern.compile("(.+)\\.([A-Za-z-]+)=(.*)").matcher(text);
    if (!parts.matches()) {
      throw new InputException(
          "--overrides takes LAYER.FIELD=VALUE or JSON, not " + InputException.quote(text));
    }
    String field =
        Pattern.compile("-(\\w)")
            .matcher(parts.group(2))
            .replaceAll(m -> m.group(1).toUpperCase(Locale.ROOT));
    putSetting(child(overrides, parts.group(1)), field, parts.group(3));
  }

  /** Puts a layer's setting as the JSON type that it has in a definition. */
  static void putSetting(ObjectNode layer, String field, String value) {
    if (field.equals("threshold") && value.matches("-?(\\d+\\.?\\d*|\\.\\d+)([eE]-?\\d+)?")) {
      layer.put(field, Double.parseDouble(value));
    } else {
      layer.put(field, value);
    }
  }

  private static ObjectNode child(ObjectNode parent, String name) {
    return parent.hasNonNull(name) ? object(name, parent.get(name)) : parent.putObject(name);
  }

  private static ObjectNode parse(String flag, String json) {
    try {
      return object("it", Json.parse(json.getBytes(UTF_8)));
    } catch (InputException e) {
      throw new InputException(flag + ": " + e.getMessage(), e);
    }
  }

  private static ObjectNode object(String what, JsonNode json) {
    if (json instanceof ObjectNode object) {
      return object;
    }
    throw new InputException(what + " must be a JSON object");
  }
}
