package io.seedplex.diffusion.forward;

import io.seedplex.diffusion.arcs.AccountIndex;
import io.seedplex.diffusion.arcs.PersonSet;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Runs some of a trial's worlds on one thread. */
public record CascadeSimulator(
    CascadeRequest request, AccountIndex accountIndex, PersonSet audience, Cascade cascade) {
  public CascadeCounts run(int from, int to) {
    CascadeCounts.Builder counts = new CascadeCounts.Builder(to - from, accountIndex.layerCount());
    for (int world = from; world < to; world++) {
      cascade.start(request.keyOf(world), request.hops(), request.roundTracking());
      switch (request.breakdown()) {
        case RANKS -> seedInTurn(counts, world - from);
        case TOTAL, ROUNDS -> {
          seedAll(Cascade.ALL_LAYERS);
          count(counts, world - from, 0, 0);
        }
        case NO_CROSSING -> {
          seedLayersApart();
          count(counts, world - from, 0, 0);
        }
      }
    }
    return counts.build();
  }

  private void seedInTurn(CascadeCounts.Builder counts, int world) {
    for (int rank = 0; rank < request.seeds().length; rank++) {
      int from = cascade.changes();
      cascade.activate(request.seeds()[rank], 0);
      cascade.propagate(Cascade.ALL_LAYERS);
      count(counts, world, from, rank);
    }
  }

  private void seedAll(int onlyLayer) {
    for (int seed : request.seeds()) {
      cascade.activate(seed, 0);
    }
    cascade.propagate(onlyLayer);
  }

  /** Leaves active, without letting them act, all whom some layer reaches on its own. */
  private void seedLayersApart() {
    IntArrayList reached = new IntArrayList();
    for (int layer = 0; layer < accountIndex.layerCount(); layer++) {
      seedAll(layer);
      for (int change = 0; change < cascade.changes(); change++) {
        reached.add(cascade.person(change));
      }
      cascade.rollBack(0);
    }
    reached.forEach(person -> cascade.activate(person, 0));
  }

  private void count(CascadeCounts.Builder counts, int world, int from, int rank) {
    counts.addWork(cascade.changes() - from);
    for (int change = from; change < cascade.changes(); change++) {
      int person = cascade.person(change);
      if (cascade.isActivation(change) && audience.has(person)) {
        counts.count(
            world,
            request.breakdown() == CascadeRequest.Breakdown.ROUNDS ? cascade.round(person) : rank);
        accountIndex.countLayers(person, counts.layers());
      }
    }
  }
}
