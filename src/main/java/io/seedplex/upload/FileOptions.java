package io.seedplex.upload;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.events.DefinitionParser;
import io.seedplex.events.Json;
import io.seedplex.events.JsonFields;
import io.seedplex.files.ReadRequest;
import io.seedplex.files.text.ReadOptions;
import io.seedplex.model.InputException;
import io.seedplex.model.LayerSettings;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the sender of an upload says about one file.
 *
 * @param layer the name of a graph file's layer, or the layer of a table's ids
 * @param reading the fields of {@link ReadOptions}, as a manifest has them
 * @param settings by the name of the layer, or under {@link ReadRequest#ANY_LAYER}
 */
record FileOptions(
    @Nullable String layer, ObjectNode reading, Map<String, LayerSettings> settings) {
  /** Parses the entry for a file among the options of an upload. It need not have one. */
  static FileOptions of(UploadedFile file, JsonFields all) {
    try {
      JsonNode entry =
          all.orElse(file.name(), (name, value) -> value, Json.MAPPER.createObjectNode());
      return parse(new JsonFields(entry, "a file's options"), file.kind());
    } catch (InputException e) {
      throw new InputException(file.name() + ": " + e.getMessage(), e);
    }
  }

  private static FileOptions parse(JsonFields fields, FileKind kind) {
    String layer = kind == FileKind.OVERLAPS ? null : fields.optional("layer", JsonFields::name);
    ObjectNode reading =
        fields.orElse("reading", FileOptions::reading, Json.MAPPER.createObjectNode());
    Map<String, LayerSettings> settings = new HashMap<>();
    if (kind == FileKind.EDGES) {
      settings.putAll(fields.orElse("layers", FileOptions::byLayer, Map.of()));
      settings.put(ReadRequest.ANY_LAYER, DefinitionParser.settings(fields));
    }
    fields.refuseOthers();
    return new FileOptions(layer, reading, settings);
  }

  private static ObjectNode reading(String name, JsonNode value) {
    JsonFields fields = new JsonFields(value, name);
    ReadOptions.NONE.with(fields);
    fields.refuseOthers();
    return (ObjectNode) value;
  }

  private static Map<String, LayerSettings> byLayer(String name, JsonNode value) {
    JsonFields layers = new JsonFields(value, name);
    Map<String, LayerSettings> settings = new HashMap<>();
    for (Map.Entry<String, JsonNode> layer : value.properties()) {
      JsonFields fields =
          layers.required(layer.getKey(), (key, each) -> new JsonFields(each, "a layer"));
      settings.put(layer.getKey(), DefinitionParser.settings(fields));
      fields.refuseOthers();
    }
    return settings;
  }

  ReadOptions readOptions() {
    return ReadOptions.NONE.with(new JsonFields(reading, "reading"));
  }

  /** The value with which a manifest names this file and says how to read it. */
  ObjectNode manifestEntry(UploadedFile file) {
    return reading.deepCopy().put("file", file.name());
  }
}
