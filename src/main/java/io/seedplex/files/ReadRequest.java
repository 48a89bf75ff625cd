package io.seedplex.files;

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
import java.util.stream.Stream;

/**
 * What to read: the inputs and flags of a command line. Flags win over a manifest.
 *
 * @param accounts tables of attributes, each with the layer of its ids
 * @param options the fields of {@link ReadOptions}, for every file. A column's role may start with
 *     {@code LAYER.}, and is then for that layer's file alone.
 * @param settings for the layers of these names
 */
public record ReadRequest(
    List<Path> inputs,
    List<Path> overlaps,
    List<Map.Entry<String, Path>> accounts,
    ObjectNode options,
    Map<String, LayerSettings> settings) {
  /** In place of a layer's name: every layer, or whichever the file says. */
  public static final String ANY_LAYER = "";

  /** Inputs without flags. */
  public static ReadRequest of(Path... inputs) {
    return new ReadRequest(
        List.of(inputs), List.of(), List.of(), Json.MAPPER.createObjectNode(), Map.of());
  }

  /** Refuses a flag that could hold for no file, given the names that the files go by. */
  void checkColumns(Set<String> names) {
    for (Map.Entry<String, JsonNode> column : options.path("columns").properties()) {
      String key = column.getKey();
      int dot = key.lastIndexOf('.');
      if (!ReadOptions.ROLES.contains(key.substring(dot + 1))) {
        throw new InputException(
            "--column takes the roles %s, not %s"
                .formatted(String.join(", ", ReadOptions.ROLES), InputException.quote(key)));
      }
      if (dot >= 0 && !names.contains(key.substring(0, dot))) {
        throw new InputException(
            "--column names %s, but the files are %s"
                .formatted(InputException.quote(key.substring(0, dot)), LayerNames.listed(names)));
      }
    }
  }

  /**
   * A file with the flags laid over its own options. Of the columns it takes those for {@code
   * roles}, since a number that is meant for another kind of table would displace its own.
   */
  InputFile over(InputFile source, String name, List<String> roles) {
    ObjectNode flags = options.deepCopy();
    ObjectNode columns = flags.putObject("columns");
    for (String role : roles) {
      Stream.of(role, name + "." + role)
          .map(options.path("columns")::get)
          .filter(Objects::nonNull)
          .forEach(column -> columns.set(role, column));
    }
    JsonFields fields = new JsonFields(flags, "the reading options");
    ReadOptions merged = source.options().with(fields);
    fields.refuseOthers();
    return new InputFile(source.path(), merged, source.layer());
  }

  /** The settings for a layer; a later one wins. */
  List<LayerSettings> settingsFor(String layer, LayerSettings manifest) {
    return List.of(
        manifest,
        settings.getOrDefault(ANY_LAYER, LayerSettings.NONE),
        settings.getOrDefault(layer, LayerSettings.NONE));
  }
}
