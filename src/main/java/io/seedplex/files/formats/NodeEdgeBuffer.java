package io.seedplex.files.formats;

import io.seedplex.files.formats.EdgeAttributes.Values;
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
 * A buffer for the formats that list nodes apart from edges, such as GML and Pajek. It holds all
 * the edges until the end of the file. Only then is it known whether the nodes' labels are unique,
 * and so can serve as their ids, and whether all the edges are undirected.
 */
final class NodeEdgeBuffer {
  private final TextFile file;
  private final GraphFile graph;
  private final boolean weighted;

  // The nodes, by the order in which they first appear.
  private final Object2IntMap<String> nodeNumbers = new Object2IntOpenHashMap<>();
  private final List<String> ids = new ArrayList<>();
  private final List<String> labels = new ArrayList<>();
  private final BitSet declared = new BitSet();
  private final BitSet nodesWithEdges = new BitSet();

  // The edges, in parallel lists. Each edge has two entries in the list "ends", for its source and
  // its target.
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
    int node = nodeNumber("a node's id", id);
    if (declared.get(node)) {
      throw new InputException("there already is a node " + InputException.quote(id));
    }
    declared.set(node);
    labels.set(node, label == null || label.isBlank() ? id : label);
  }

  /** Adds an edge that has no time. {@code layer} is null if the file names none. */
  void addEdge(
      @Nullable String layer,
      String source,
      String target,
      double weight,
      @Nullable Boolean isDirected) {
    addEdge(source, target, new Values(layer, weight, LayerEdges.NO_TIME), isDirected);
  }

  /** Adds an edge. {@code isDirected} is null for one that follows the graph's default. */
  void addEdge(String source, String target, Values values, @Nullable Boolean isDirected) {
    int from = nodeNumber("source", source);
    int to = nodeNumber("target", target);
    LayerEdges edges = values.layer() == null ? graph.unnamedLayer() : graph.layer(values.layer());
    if (isDirected != null) {
      (isDirected ? directed : undirected).set(layers.size());
    }
    layers.add(edges);
    ends.add(from);
    ends.add(to);
    weights.add(weighted ? values.weight() : 1);
    times.add(values.time());
    nodesWithEdges.set(from);
    nodesWithEdges.set(to);
  }

  /**
   * Passes the edges on to their layers, at the end of the file.
   *
   * @param nodes the number of nodes that the file states, in a format that need not list them all;
   *     otherwise 0
   */
  void finish(boolean graphIsDirected, int nodes) {
    List<String> names = file.options().labels() && labelsCanBeIds() ? labels : ids;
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
        .count("nodes without an edge", Math.max(nodes, ids.size()) - nodesWithEdges.cardinality());
    if (nodes == 0 && !declared.isEmpty()) {
      file.log().count("nodes that only an edge names", ids.size() - declared.cardinality());
    }
  }

  private boolean labelsCanBeIds() {
    List<String> used = nodesWithEdges.stream().mapToObj(labels::get).toList();
    if (nodesWithEdges.stream().allMatch(node -> labels.get(node).equals(ids.get(node)))) {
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

  private int nodeNumber(String what, String id) {
    int node = nodeNumbers.getOrDefault(id, -1);
    if (node < 0) {
      node = ids.size();
      ids.add(Limits.id(what, id));
      labels.add(id);
      nodeNumbers.put(id, node);
    }
    return node;
  }
}
