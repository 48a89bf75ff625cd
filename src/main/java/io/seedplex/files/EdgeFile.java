package io.seedplex.files;

import io.seedplex.files.Manifest.Entry;
import io.seedplex.files.formats.GraphFile;
import io.seedplex.files.formats.LayerEdges;
import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.ReadOptions;
import io.seedplex.files.text.TextFile;
import io.seedplex.graph.Layer;
import io.seedplex.model.InputException;
import io.seedplex.model.LayerDefinition;
import io.seedplex.model.LayerSettings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** The layers that one file of edges gave, and how it was read. */
record EdgeFile(List<Layer> layers, FileReport report) {
  /** {@code stem} names the layer, or the id space of several, unless a manifest has. */
  static EdgeFile read(Entry entry, String stem, ReadRequest request, LongConsumer progress) {
    InputFile source = request.over(entry.edges(), stem, ReadOptions.EDGE_ROLES);
    FileLog log = source.newLog();
    return TextFile.read(
        source.path(),
        source.options(),
        log,
        progress,
        file -> {
          GraphFile graph = GraphFile.read(file);
          long rows = graph.layers().values().stream().mapToLong(LayerEdges::rows).sum();
          if (rows == 0 && source.layer() == null) {
            throw log.refusal("it holds no edges");
          }
          List<Layer> layers = new ArrayList<>();
          chosen(graph, source.layer(), log)
              .forEach((name, edges) -> layers.add(build(edges, name, stem, entry, request)));
          return new EdgeFile(
              layers,
              new FileReport(source.path().toString(), graph.format().word(), rows, log.notes()));
        });
  }

  private static Layer build(
      LayerEdges edges, String name, String stem, Entry entry, ReadRequest request) {
    String layer = name.equals(GraphFile.UNNAMED) ? stem : name;
    LayerDefinition defaults =
        LayerDefinition.defaults(layer)
            .with(new LayerSettings(null, null, null, stem, null, null, null, null));
    List<LayerSettings> settings = request.settingsFor(layer, entry.settings());
    boolean declared = entry.declared() || !settings.stream().allMatch(LayerSettings.NONE::equals);
    return edges.build(defaults, settings, declared);
  }

  /** A manifest's layer takes a whole file, or its own part of one that names several layers. */
  private static Map<String, LayerEdges> chosen(
      GraphFile graph, @Nullable String layer, FileLog log) {
    Map<String, LayerEdges> all = graph.layers();
    if (layer == null) {
      return all;
    }
    if (all.isEmpty()) {
      return Map.of(layer, graph.only());
    }
    if (all.size() == 1) {
      Map.Entry<String, LayerEdges> only = all.entrySet().iterator().next();
      if (!only.getKey().equals(GraphFile.UNNAMED) && !only.getKey().equals(layer)) {
        log.note(
            "its only layer, %s, is read as %s"
                .formatted(InputException.quote(only.getKey()), InputException.quote(layer)));
      }
      return Map.of(layer, only.getValue());
    }
    LayerEdges own = all.get(layer);
    if (own == null) {
      throw log.refusal(
          "it has no layer %s; its layers are %s"
              .formatted(InputException.quote(layer), LayerNames.listed(all.keySet())));
    }
    log.note("only the rows of layer " + InputException.quote(layer) + " were used");
    return Map.of(layer, own);
  }
}
