package io.seedplex.cli;

import static io.seedplex.model.InputException.quote;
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

/**
 * The flags that stand for the fields of a command. They are merged into the command's JSON and
 * then parsed, so flags and JSON go through the same checks.
 */
final class CommandFlags {
  private static final String WHO = "WHO";

  @Option(
      names = {"-k", "--seed-count"},
      paramLabel = "N",
      description =
          "How many people to seed. Default: 10, or no limit with --max-cost or --target-reach.")
  @Nullable Long seedCount;

  @Option(
      names = "--algorithm",
      paramLabel = "NAME",
      description = "The seeding algorithm: auto (default), isf, ksn, es or bsn.")
  @Nullable String algorithm;

  @Option(
      names = "--include",
      paramLabel = WHO,
      description =
          "Always seed these people. WHO is LAYER:ID, tag=TAG, layer=LAYER, item=ITEM, campaign=NAME or a selector in JSON; repeat the flag for more. Those given as all=WHO must all match, and not=WHO takes people out.")
  List<String> include = new ArrayList<>();

  @Option(names = "--exclude", paramLabel = WHO, description = "Never seed these people.")
  List<String> exclude = new ArrayList<>();

  @Option(names = "--candidates", paramLabel = WHO, description = "Seed only these people.")
  List<String> candidates = new ArrayList<>();

  @Option(
      names = "--audience",
      paramLabel = WHO,
      description = "Count only these people toward reach.")
  List<String> audience = new ArrayList<>();

  @Option(
      names = "--converted",
      paramLabel = WHO,
      description =
          "These people have adopted already: they are not seeded, do not count and pass nothing on.")
  List<String> converted = new ArrayList<>();

  @Option(
      names = "--target-reach",
      paramLabel = "REACH",
      description =
          "Find the shortest list that reaches this many people, or a share of the audience such as 20%%.")
  @Nullable String targetReach;

  @Option(
      names = "--alternates",
      paramLabel = "N",
      description = "How many stand-ins to list beside the seeds.")
  @Nullable Long alternates;

  @Option(
      names = "--max-cost",
      paramLabel = "COST",
      description = "The most that all the seeds together may cost.")
  @Nullable Double maxCost;

  @Option(
      names = "--stability",
      paramLabel = "FRACTION",
      description = "Keep previous seeds if that loses at most this fraction of the reach.")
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
      description =
          "Change a layer's setting for this job only, as in twitter.model=LT, or as JSON.")
  List<String> overrides = new ArrayList<>();

  @Option(
      names = "--cross-layer",
      paramLabel = "MODE",
      description = "How far KSN looks beyond each layer: full (default), profits or none.")
  @Nullable String crossLayer;

  @Option(
      names = "--campaign",
      paramLabel = "NAME",
      description = "The campaign that the result is published under. Default: default.")
  @Nullable String campaign;

  @Option(
      names = "--item",
      paramLabel = "ITEM",
      description = "What the campaign spreads, as its adoptions name it. Default: its name.")
  @Nullable String item;

  @Option(names = "--id", paramLabel = "ID", description = "The job's id. Default: a new one.")
  @Nullable String id;

  @Option(names = "--dry-run", arity = "0..0", description = "Publish nothing to the seeds topic.")
  @Nullable Boolean dryRun;

  @Option(
      names = "--inherit",
      arity = "0..0",
      description =
          "With recompute: start from the campaign's stored command. --exclude and --converted add to it.")
  @Nullable Boolean inherit;

  @Option(
      names = "--command",
      paramLabel = "FILE",
      description = "A file with a command in JSON. Flags win over its fields.")
  @Nullable Path file;

  @Mixin MethodFlags method = new MethodFlags();

  Command command() {
    return CommandParser.parse(json());
  }

  /** The command as JSON, with only the fields that the file or the flags give. */
  ObjectNode json() {
    ObjectNode flags = method.json();
    flags.put("seedCount", seedCount).put("algorithm", algorithm).put("maxCost", maxCost);
    flags.put("stability", stability).put("crossLayer", crossLayer);
    flags.put("campaign", campaign).put("item", item).put("id", id).put("dryRun", dryRun);
    flags.put("targetReach", targetReach).put("alternates", alternates).put("inherit", inherit);
    layers.forEach(layer -> flags.withArrayProperty("layers").add(layer));
    putSelector(flags, "include", include);
    putSelector(flags, "exclude", exclude);
    putSelector(flags, "candidates", candidates);
    putSelector(flags, "audience", audience);
    putSelector(flags, "converted", converted);

    JsonNode given = file == null ? Json.MAPPER.createObjectNode() : TextFile.readJson(file);
    ObjectNode command = object(String.valueOf(file), given);
    command.setAll(flags.removeNulls());
    overrides.forEach(text -> addOverride(child(command, "overrides"), text));
    return command;
  }

  private static void putSelector(ObjectNode flags, String field, List<String> values) {
    if (!values.isEmpty()) {
      flags.set(field, new SelectorFlag(field).read(values));
    }
  }

  private static void addOverride(ObjectNode overrides, String text) {
    if (text.startsWith("{")) {
      for (Map.Entry<String, JsonNode> layer : parse("--overrides", text).properties()) {
        ObjectNode target = child(overrides, layer.getKey());
        target.setAll(object("each layer in --overrides", layer.getValue()));
      }
      return;
    }
    Matcher parts = Pattern.compile("(.+)\\.([A-Za-z-]+)=(.*)").matcher(text);
    if (!parts.matches()) {
      throw new InputException("--overrides takes LAYER.FIELD=VALUE or JSON, not " + quote(text));
    }
    // A field may be spelled like its flag: half-life for halfLife.
    Matcher dashes = Pattern.compile("-(\\w)").matcher(parts.group(2));
    String field = dashes.replaceAll(dash -> dash.group(1).toUpperCase(Locale.ROOT));
    putSetting(child(overrides, parts.group(1)), field, parts.group(3));
  }

  /**
   * Puts one setting into a layer's JSON. A threshold becomes a number, as a definition requires,
   * and any other value stays text.
   */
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

  static ObjectNode parse(String flag, String json) {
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
