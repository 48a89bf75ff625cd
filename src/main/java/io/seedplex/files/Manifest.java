package io.seedplex.files;

import com.fasterxml.jackson.databind.JsonNode;
import io.seedplex.events.DefinitionParser;
import io.seedplex.events.JsonFields;
import io.seedplex.files.text.ReadOptions;
import io.seedplex.files.text.TextFile;
import io.seedplex.model.InputException;
import io.seedplex.model.LayerSettings;
import io.seedplex.model.Limits;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A JSON file that defines layers and names the files of a multiplex. */
record Manifest(
    List<Entry> layers,
    List<InputFile> overlaps,
    List<InputFile> accounts,
    List<InputFile> erasures) {
  static final String FILE_NAME = "multiplex.json";

  /** One layer. {@code declared} is false for one that only its edges have named. */
  record Entry(InputFile edges, LayerSettings settings, boolean declared) {}

  static Manifest read(Path path) {
    JsonNode json = TextFile.json(path);
    try {
      return parse(json, path);
    } catch (InputException e) {
      throw new InputException(path + ": " + e.getMessage(), e);
    }
  }

  private static Manifest parse(JsonNode json, Path path) {
    JsonFields fields = new JsonFields(json, "a manifest");
    List<JsonNode> layers = fields.required("layers", JsonFields.list((name, value) -> value));
    if (layers.size() > Limits.LAYERS) {
      throw new InputException("it has more than the limit of " + Limits.LAYERS + " layers");
    }
    References files = new References(path);
    Manifest manifest =
        new Manifest(
            new ArrayList<>(),
            files.all(fields, "overlaps", null),
            files.all(fields, "accounts", null),
            files.all(fields, "erasures", null));
    fields.refuseOthers();
    for (int i = 0; i < layers.size(); i++) {
      try {
        manifest.add(new JsonFields(layers.get(i), "a layer"), files);
      } catch (InputException e) {
        JsonNode name = layers.get(i).path("layer");
        String which = name.isTextual() ? InputException.quote(name.asText()) : "" + (i + 1);
        throw new InputException("layer " + which + ": " + e.getMessage(), e);
      }
    }
    return manifest;
  }

  private void add(JsonFields fields, References files) {
    String layer = fields.required("layer", JsonFields::name);
    LayerSettings settings = DefinitionParser.settings(fields);
    boolean declared = fields.orElse("declared", JsonFields::flag, true);
    JsonNode edges = fields.node("edges");
    accounts.addAll(files.all(fields, "accounts", layer));
    ReadOptions options = ReadOptions.NONE.with(fields);
    fields.refuseOthers();
    if (edges == null) {
      throw new InputException("a layer needs the field edges");
    }
    if (!declared && !settings.equals(LayerSettings.NONE)) {
      throw new InputException("a layer that is not declared can have no settings");
    }
    layers.add(new Entry(files.source("edges", edges, options, layer), settings, declared));
  }

  /** Reads the fields that name files: a path, or an object with a path and how to read it. */
  private record References(Path manifest) {
    List<InputFile> all(JsonFields fields, String name, @Nullable String layer) {
      JsonNode value = fields.node(name);
      List<InputFile> sources = new ArrayList<>();
      if (value != null) {
        for (JsonNode each : value.isArray() ? value : List.of(value)) {
          sources.add(source(name, each, ReadOptions.NONE, layer));
        }
      }
      return sources;
    }

    InputFile source(String name, JsonNode value, ReadOptions options, @Nullable String layer) {
      if (!value.isObject()) {
        return new InputFile(path(name, value), options, layer);
      }
      JsonFields fields = new JsonFields(value, name);
      InputFile source =
          new InputFile(fields.required("file", this::path), options.with(fields), layer);
      fields.refuseOthers();
      return source;
    }

    private Path path(String name, JsonNode value) {
      String text = Limits.id(name, JsonFields.text(name, value));
      try {
        Path path = manifest.resolveSibling(text);
        // A manifest from Windows has backslashes.
        return Files.exists(path) ? path : manifest.resolveSibling(text.replace('\\', '/'));
      } catch (InvalidPathException e) {
        throw new InputException(name + " is not a path: " + InputException.quote(text), e);
      }
    }
  }
}
