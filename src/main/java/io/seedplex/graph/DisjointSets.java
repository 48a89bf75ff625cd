package io.seedplex.graph;

import java.util.Arrays;

/** A union-find structure with union by size and path halving. */
final class DisjointSets {
  /** Each member's parent. A root holds the negated size of its set instead. */
  private final int[] parents;

  DisjointSets(int members) {
    parents = new int[members];
    Arrays.fill(parents, -1);
  }

  int root(int member) {
    int at = member;
    while (parents[at] >= 0) {
      int parent = parents[at];
      if (parents[parent] >= 0) {
        parents[at] = parents[parent];
      }
      at = parents[at];
    }
    return at;
  }

  /** Joins two members' sets, and returns the size of the result. */
  int join(int a, int b) {
    int rootA = root(a);
    int rootB = root(b);
    int large = parents[rootA] <= parents[rootB] ? rootA : rootB;
    int small = large == rootA ? rootB : rootA;
    if (large != small) {
      parents[large] += parents[small];
      parents[small] = large;
    }
    return -parents[large];
  }
}
