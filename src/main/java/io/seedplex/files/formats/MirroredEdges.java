package io.seedplex.files.formats;

import io.seedplex.graph.EdgeChanges;
import io.seedplex.graph.EdgeOp;
import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.SortedIds;
import io.seedplex.model.Ageing;

/** Some tools list each undirected edge once for each of its ends. */
final class MirroredEdges {
  private MirroredEdges() {}

  /** Keeps one of each two edges that mirror each other: the heavier, which would serve both. */
  static EdgeTable keepOneOfEachPair(EdgeTable edges) {
    EdgeChanges removals = new EdgeChanges();
    SortedIds ids = edges.accounts();
    for (int target = 0; target < ids.size(); target++) {
      for (int edge = edges.firstInto(target); edge < edges.firstInto(target + 1); edge++) {
        int source = edges.source(edge);
        int mirror = source < target ? find(edges, target, source) : -1;
        if (mirror >= 0) {
          boolean keep = edges.weight(edge) >= edges.weight(mirror);
          removals.edge(
              EdgeOp.REMOVE,
              ids.get(keep ? target : source),
              ids.get(keep ? source : target),
              0,
              0);
        }
      }
    }
    return removals.applyTo(edges, Ageing.NONE);
  }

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
