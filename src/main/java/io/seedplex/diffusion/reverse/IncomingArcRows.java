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
 * The builder of the {@link PersonRows} from which reverse-reachable sets are drawn. A person's row
 * is a sequence of ints that holds the arcs into all of their accounts, in all layers, encoded for
 * {@link LiveArcSampler}.
 */
public final class IncomingArcRows {
  private final List<LayerArcs> layers;
  private final AccountIndex index;
  private final IntArrayList data = new IntArrayList();
  private final LiveArcEncoder encoder = new LiveArcEncoder(data);

  private IncomingArcRows(List<LayerArcs> layers, AccountIndex index) {
    this.layers = layers;
    this.index = index;
  }

  public static PersonRows of(List<LayerArcs> layers, AccountIndex index, WorkerPool workers) {
    IndexRanges blocks = new IndexRanges(0, index.people(), PersonRows.BLOCK_SIZE);
    var pool = new ObjectPool<>(() -> new IncomingArcRows(layers, index));
    List<int[]> built =
        workers.map(blocks.count(), pool, (b, i) -> PersonRows.write(blocks, i, b.data, b::row));
    return new PersonRows(built.toArray(int[][]::new));
  }

  private void row(int person) {
    for (int entry = index.firstEntry(person); entry < index.endEntry(person); entry++) {
      LayerArcs layer = layers.get(index.layer(entry));
      int[] personOf = index.personOf(index.layer(entry));
      int account = index.account(entry);
      for (int arc = layer.first()[account]; arc < layer.first()[account + 1]; arc++) {
        encoder.add(personOf[layer.source()[arc]], layer.push()[arc]);
      }
      if (layer.live() == LiveArcs.INDEPENDENT) {
        encoder.closeIndependent();
      } else {
        encoder.closeAtMostOne();
      }
    }
  }
}
