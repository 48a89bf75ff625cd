package io.seedplex.files.formats;

import io.seedplex.files.text.TextFile;
import io.seedplex.model.Direction;
import io.seedplex.model.InputException;
import io.seedplex.model.Limits;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntMap;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A file that lists nodes apart from its edges. The edges wait here until the end, when it is known
 * whether the nodes' labels can serve as their ids.
 */
final class NodeEdgeBuffer {
  private final TextFile file;
  private final GraphFile graph;
  private final boolean weighted;
  private final Object2IntMap<String> numbers = new Object2IntOpenHashMap<>();
  private final List<String> ids = new ArrayList<>();
  private final List<String> labels = new ArrayList<>();
  private final BitSet declared = new BitSet();
  private final BitSet withEdges = new BitSet();

  private final List<LayerEdges> layers = new ArrayList<>();
  private final IntArrayList ends = new IntArrayList();
  private final DoubleArrayList weights = new DoubleArrayList();
  private final LongArrayList times = new LongArrayList();
  private final BitSet directed = new BitSet();
  private final BitSet undirected = new BitSet();

  NodeEdgeBuffer(TextFile file, GraphFile graph) {
    this.file = file;
    this.graph = graph;
    weighted = !"none".equalsIgnoreCase(file.options().columns().get("weight"));
  }

  void addNode(String id, @Nullable String label) {
    int node = number("a node's id", id);
    if (declared.get(node)) {
      throw new InputException("there already is a node " + InputException.quote(id));
    }
    declared.set(node);
    labels.set(node, label == null || label.isBlank() ? id : label);
  }

  /** {@code isDirected} is null for an edge that goes as the whole graph does. */
  void addEdge(
      @Nullable String layer,
      String source,
      String target,
      double weight,
      long time,
      @Nullable Boolean isDirected) {
    int from = number("source", source);
    int to = number("target", target);
    LayerEdges edges = layer == null ? graph.unnamedLayer() : graph.layer(layer);
    if (isDirected != null) {
      (isDirected ? directed : undirected).set(layers.size());
    }
    layers.add(edges);
    ends.add(from);
    ends.add(to);
    weights.add(weighted ? weight : 1);
    times.add(time);
    withEdges.set(from);
    withEdges.set(to);
  }

  /**
   * Hands the edges to their layers.
   *
   * @param nodes how many the file says that it has, where it need not list them; else 0
   */
  void finish(boolean graphIsDirected, int nodes) {
    List<String> names = file.options().labels() && labelsServe() ? labels : ids;
    boolean allUndirected =
        graphIsDirected ? undirected.cardinality() == layers.size() : directed.isEmpty();
    for (int edge = 0; edge < layers.size(); edge++) {
      LayerEdges layer = layers.get(edge);
      layer.add(
          layer.intern("source", names.get(ends.getInt(2 * edge))),
          layer.intern("target", names.get(ends.getInt(2 * edge + 1))),
          weights.getDouble(edge),
          times.getLong(edge),
          !allUndirected && (graphIsDirected ? undirected.get(edge) : !directed.get(edge)));
    }
    if (allUndirected) {
      graph.setDirection(Direction.BOTH);
    }
    file.log()
        .count("nodes without an edge", Math.max(nodes, ids.size()) - withEdges.cardinality());
    if (nodes == 0 && !declared.isEmpty()) {
      file.log().count("nodes that only an edge names", ids.size() - declared.cardinality());
    }
  }

  private boolean labelsServe() {
    List<String> used = withEdges.stream().mapToObj(labels::get).toList();
    if (withEdges.stream().allMatch(node -> labels.get(node).equals(ids.get(node)))) {
      return false;
    }
    int repeated = used.size() - new HashSet<>(used).size();
    file.log().count("labels not used as ids, since some repeat", repeated);
    try {
      used.forEach(label -> Limits.id("a label", label));
    } catch (InputException e) {
      file.log().note("labels not used as ids, since " + e.getMessage());
      return false;
    }
    if (repeated == 0) {
      file.log().guess("labels used as ids", "--no-labels");
    }
    return repeated == 0;
  }

  private int number(String what, String id) {
    int node = numbers.getOrDefault(id, -1);
    if (node < 0) {
      node = ids.size();
      ids.add(Limits.id(what, id));
      labels.add(id);
      numbers.put(id, node);
    }
    return node;
  }
}
