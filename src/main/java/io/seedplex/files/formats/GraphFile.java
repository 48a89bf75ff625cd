package io.seedplex.files.formats;

import static java.util.Objects.requireNonNullElse;

import io.seedplex.files.text.ReadOptions.Format;
import io.seedplex.files.text.ReadOptions.Repeats;
import io.seedplex.files.text.TextFile;
import io.seedplex.model.Direction;
import io.seedplex.model.Limits;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The layers of one graph file, in any format. */
public final class GraphFile {
  /** The name of the one layer of a file that names none. */
  public static final String UNNAMED = "";

  private final TextFile file;
  private final Map<String, LayerEdges> layers = new LinkedHashMap<>();
  private final Format format;
  private Repeats repeats;

  private GraphFile(TextFile file) {
    this.file = file;
    format = FormatDetector.detect(file);
    repeats = requireNonNullElse(file.options().repeats(), Repeats.LAST);
  }

  public static GraphFile read(TextFile file) {
    GraphFile graph = new GraphFile(file);
    switch (graph.format) {
      case TABLE -> EdgeListReader.read(file, graph);
      case MUXVIZ -> new MuxVizReader(file, graph).read();
      case MTX -> new MatrixMarketReader(file, graph).read();
      case GML -> new GmlReader(file, graph).read();
      case GRAPHML -> new GraphMlReader(file, graph).read();
      case PAJEK -> new PajekReader(file, graph).read();
      case MPX -> new MultinetReader(file, graph).read();
    }
    LayerEdges unnamed = graph.layers.get(UNNAMED);
    if (unnamed != null && graph.layers.size() > 1) {
      file.log().count("edges without a layer, put in one named after the file", unnamed.rows());
    }
    file.log().refuseIfBadRows();
    return graph;
  }

  public Format format() {
    return format;
  }

  /** By name, in the file's order. */
  public Map<String, LayerEdges> layers() {
    return layers;
  }

  /** The layer of a file that names none. */
  public LayerEdges unnamedLayer() {
    return layers.computeIfAbsent(UNNAMED, name -> new LayerEdges(repeats, false, file.log()));
  }

  LayerEdges layer(String name) {
    LayerEdges layer = layers.get(Limits.name("layer", name));
    if (layer == null) {
      if (layers.size() == Limits.LAYERS) {
        throw file.log()
            .refusal(
                "it names more than the limit of %d layers; --column layer=none reads it as one"
                    .formatted(Limits.LAYERS));
      }
      layer = new LayerEdges(repeats, true, file.log());
      layers.put(name, layer);
    }
    return layer;
  }

  /** As {@link LayerEdges#direction}, for every layer. */
  void setDirection(Direction said) {
    layers.values().forEach(layer -> layer.direction(said));
  }

  /** As {@link LayerEdges#timeFault}, for every layer, unless there is none. */
  void setTimeProblem(@Nullable String cause) {
    if (cause != null) {
      layers.values().forEach(layer -> layer.timeFault(cause));
    }
  }

  /** Takes the file's word that a pair appears once for each interaction. */
  void addRepeatsByDefault() {
    repeats = requireNonNullElse(file.options().repeats(), Repeats.ADD);
  }
}
