package io.seedplex.files;

import static io.seedplex.model.InputException.quote;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.events.Json;
import io.seedplex.events.JsonFields;
import io.seedplex.files.text.ReadOptions;
import io.seedplex.model.InputException;
import io.seedplex.model.LayerSettings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A description of what to read: the input files, and the flags that say how. A flag is an option
 * from the command line, and wins over a manifest's field of the same meaning.
 *
 * @param inputs graph files, manifests, and folders that hold a manifest
 * @param overlaps tables of the ids that are the same person
 * @param accounts tables of attributes, each with the layer of its ids or {@link #ANY_LAYER}
 * @param adoptions tables of adoptions, each with the layer of its ids or {@link #ANY_LAYER}
 * @param options the fields of {@link ReadOptions} as JSON, which apply to every file. A key under
 *     {@code columns} may start with a layer's name, as in {@code mail.weight}, and then applies to
 *     that layer's file alone.
 * @param settings layer settings by the name of the layer, or under {@link #ANY_LAYER}
 */
public record ReadRequest(
    List<Path> inputs,
    List<Path> overlaps,
    List<Map.Entry<String, Path>> accounts,
    List<Map.Entry<String, Path>> adoptions,
    ObjectNode options,
    Map<String, LayerSettings> settings) {
  /**
   * Stands in for a layer's name. In {@code settings} it means every layer, and for a table it
   * means that no layer was given, so the table's own rows decide.
   */
  public static final String ANY_LAYER = "";

  /**
   * The prefix of a role in {@code --column} that is meant for the adoption tables, as in {@code
   * adoptions.time=3}.
   */
  static final String ADOPTIONS_PREFIX = "adoptions.";

  /** A request for these inputs with the default options. */
  public static ReadRequest of(Path... inputs) {
    return new ReadRequest(
        List.of(inputs), List.of(), List.of(), List.of(), Json.MAPPER.createObjectNode(), Map.of());
  }

  /**
   * Refuses a {@code --column} flag that names an unknown role, or whose prefix (the "mail" of
   * {@code mail.weight}) is not among the files' {@code names}.
   */
  void checkColumns(Set<String> names) {
    for (Map.Entry<String, JsonNode> column : options.path("columns").properties()) {
      String key = column.getKey();
      int dot = key.lastIndexOf('.');
      if (!ReadOptions.ROLES.contains(key.substring(dot + 1))) {
        throw new InputException(
            "--column takes the roles %s, not %s"
                .formatted(String.join(", ", ReadOptions.ROLES), quote(key)));
      }
      if (dot >= 0 && !names.contains(key.substring(0, dot)) && !key.startsWith(ADOPTIONS_PREFIX)) {
        throw new InputException(
            "--column names %s, but the files are %s"
                .formatted(quote(key.substring(0, dot)), LayerNames.quoteAll(names)));
      }
    }
  }

  /**
   * Returns a file's own options, overridden by the command-line flags. Only the {@code --column}
   * flags for {@code roles} are applied. A flag such as {@code cost=3} is meant for an accounts
   * table, and must not claim the third column of an edge list.
   *
   * @param name the name by which flags refer to the file
   */
  ReadOptions applyFlags(ReadOptions own, String name, List<String> roles) {
    return withFlags(own, roles, role -> Stream.of(role, name + "." + role));
  }

  /**
   * Returns an adoption table's own options, overridden by the command-line flags. Its column roles
   * other than {@code item} also occur in edge lists or account tables, and so need a prefix in
   * {@code --column}.
   */
  ReadOptions applyFlagsToAdoptions(ReadOptions own) {
    return withFlags(
        own,
        ReadOptions.ADOPTION_ROLES,
        role -> Stream.of(role, ADOPTIONS_PREFIX + role).skip(role.equals("item") ? 0 : 1));
  }

  /**
   * {@code keysOf} gives the keys of {@code --column} that can set a role, such as {@code weight}
   * and {@code mail.weight}. If the user gave several, the last in that list wins.
   */
  private ReadOptions withFlags(
      ReadOptions own, List<String> roles, Function<String, Stream<String>> keysOf) {
    ObjectNode flags = options.deepCopy();
    ObjectNode columns = flags.putObject("columns");
    for (String role : roles) {
      keysOf
          .apply(role)
          .map(options.path("columns")::get)
          .filter(Objects::nonNull)
          .forEach(column -> columns.set(role, column));
    }
    JsonFields fields = new JsonFields(flags, "the reading options");
    ReadOptions merged = own.with(fields);
    fields.refuseOthers();
    return merged;
  }

  /**
   * The settings to apply to a layer, in order: the manifest's, the flags for all layers, and the
   * flags for this one. A later one wins.
   */
  List<LayerSettings> settingsFor(String layer, LayerSettings manifest) {
    return List.of(
        manifest,
        settings.getOrDefault(ANY_LAYER, LayerSettings.NONE),
        settings.getOrDefault(layer, LayerSettings.NONE));
  }
}
