package io.seedplex.files.formats;

import io.seedplex.graph.EdgeChanges;
import io.seedplex.graph.EdgeOp;
import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.SortedIds;
import io.seedplex.model.Ageing;

/**
 * The clean-up of an undirected layer whose file lists each edge twice, as a to b and as b to a,
 * which some tools do.
 */
final class MirroredEdges {
  private MirroredEdges() {}

  /**
   * Where both a to b and b to a exist, removes the one with the smaller weight. An undirected
   * layer would use the larger weight for both directions anyway.
   */
  static EdgeTable keepOneOfEachPair(EdgeTable edges) {
    EdgeChanges removals = new EdgeChanges();
    SortedIds ids = edges.accounts();
    for (int target = 0; target < ids.size(); target++) {
      for (int edge = edges.firstInto(target); edge < edges.firstInto(target + 1); edge++) {
        int source = edges.source(edge);
        int mirror = source < target ? find(edges, target, source) : -1;
        if (mirror >= 0) {
          boolean keep = edges.weight(edge) >= edges.weight(mirror);
          String from = ids.get(keep ? target : source);
          removals.edge(EdgeOp.REMOVE, from, ids.get(keep ? source : target), 0, 0);
        }
      }
    }
    return removals.applyTo(edges, Ageing.NONE);
  }

  /**
   * Finds an edge by binary search among the edges into {@code to}. Returns -1 if there is none.
   */
  private static int find(EdgeTable edges, int from, int to) {
    int low = edges.firstInto(to);
    int high = edges.firstInto(to + 1);
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (edges.source(middle) == from) {
        return middle;
      } else if (edges.source(middle) < from) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return -1;
  }
}
