package io.seedplex.diffusion.reverse;

import io.seedplex.diffusion.LiveArcs;
import io.seedplex.diffusion.arcs.AccountIndex;
import io.seedplex.diffusion.arcs.LayerArcs;
import io.seedplex.diffusion.arcs.PersonRows;
import io.seedplex.diffusion.random.LiveArcEncoder;
import io.seedplex.diffusion.random.LiveArcSampler;
import io.seedplex.execution.IndexRanges;
import io.seedplex.execution.ObjectPool;
import io.seedplex.execution.WorkerPool;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;

/**
 * The arcs into each person, as a row of {@link LiveArcSampler}: those of all layers side by side.
 */
public final class IncomingArcRows {
  private final List<LayerArcs> layers;
  private final AccountIndex accountIndex;
  private final IntArrayList data = new IntArrayList();
  private final LiveArcEncoder fans = new LiveArcEncoder(data);

  private IncomingArcRows(List<LayerArcs> layers, AccountIndex accountIndex) {
    this.layers = layers;
    this.accountIndex = accountIndex;
  }

  public static PersonRows of(
      List<LayerArcs> layers, AccountIndex accountIndex, WorkerPool workers) {
    IndexRanges slices = new IndexRanges(accountIndex.people(), PersonRows.SIZE);
    ObjectPool<IncomingArcRows> writers =
        new ObjectPool<>(() -> new IncomingArcRows(layers, accountIndex));
    return new PersonRows(
        workers.map(
            slices.count(),
            i ->
                writers.borrow(
                    each -> PersonRows.write(slices.from(i), slices.to(i), each.data, each::row))));
  }

  private void row(int person) {
    for (int place = accountIndex.firstEntry(person);
        place < accountIndex.firstEntry(person + 1);
        place++) {
      LayerArcs layer = layers.get(accountIndex.layer(place));
      int[] personOf = accountIndex.personOf(accountIndex.layer(place));
      int account = accountIndex.account(place);
      for (int arc = layer.first()[account]; arc < layer.first()[account + 1]; arc++) {
        fans.add(personOf[layer.source()[arc]], layer.strength()[arc]);
      }
      if (layer.live() == LiveArcs.INDEPENDENT) {
        fans.closeIndependent();
      } else {
        fans.closeAtMostOne();
      }
    }
  }
}
