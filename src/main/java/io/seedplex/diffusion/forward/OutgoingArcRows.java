package io.seedplex.diffusion.forward;

import io.seedplex.diffusion.LiveArcs;
import io.seedplex.diffusion.arcs.AccountIndex;
import io.seedplex.diffusion.arcs.LayerArcs;
import io.seedplex.diffusion.arcs.PersonRows;
import io.seedplex.diffusion.random.KeyedRandom;
import io.seedplex.diffusion.random.LiveArcEncoder;
import io.seedplex.diffusion.random.LiveArcSampler;
import io.seedplex.execution.IndexRanges;
import io.seedplex.execution.WorkerPool;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The arcs out of each person, those of all layers in one row, so that a person who acts costs one
 * wait for memory and not one for each layer.
 *
 * <p>A row has a section for each account with arcs: its layer, the account, the section's end, and
 * then the arcs in the form that runs the layer's model the fastest.
 *
 * <ul>
 *   <li>Arcs that are live on their own are {@link LiveArcSampler}.
 *   <li>Where each target chooses at most one arc, an arc is its target and the start and width of
 *       a range. It is chosen if that holds the target's roll, so a cascade needs no sums.
 *   <li>Any other arc is its target and the bits of its push.
 * </ul>
 *
 * <p>Regrouping arcs by source takes as much memory again. So people are taken a stretch at a time,
 * and each stretch picks its own arcs out of the layers.
 */
public final class OutgoingArcRows {
  static final int LAYER = 0;
  static final int ACCOUNT = 1;
  static final int END = 2;
  static final int ARCS = 3;

  /** Each stretch reads every arc of the layers that it meets, so there are few. */
  private static final int STRETCHES_PER_THREAD = 4;

  private final List<LayerArcs> layers;
  private final AccountIndex accountIndex;
  private final int firstPlace;

  /** Where the arcs of each of the stretch's places start in {@link #arcs}. */
  private final int[] starts;

  private final int[] arcs;
  private final IntArrayList data = new IntArrayList();
  private final LiveArcEncoder fans = new LiveArcEncoder(data);

  private OutgoingArcRows(
      List<LayerArcs> layers, AccountIndex accountIndex, int from, int to, WorkerPool workers) {
    this.layers = layers;
    this.accountIndex = accountIndex;
    firstPlace = accountIndex.firstEntry(from);
    starts = new int[accountIndex.firstEntry(to) - firstPlace + 1];
    IntArrayList[] placesIn = new IntArrayList[layers.size()];
    Arrays.setAll(placesIn, layer -> new IntArrayList());
    for (int i = 0; i < starts.length - 1; i++) {
      int layer = accountIndex.layer(firstPlace + i);
      int count = layers.get(layer).statistics().followers()[accountIndex.account(firstPlace + i)];
      starts[i + 1] = Math.addExact(starts[i], count * width(layers.get(layer)));
      placesIn[layer].add(firstPlace + i);
    }
    arcs = new int[starts[starts.length - 1]];
    for (int layer = 0; layer < layers.size(); layer++) {
      if (!placesIn[layer].isEmpty()) {
        pickOut(layers.get(layer), placesIn[layer], workers);
      }
    }
  }

  public static PersonRows of(
      List<LayerArcs> layers, AccountIndex accountIndex, WorkerPool workers) {
    IndexRanges blocks = new IndexRanges(accountIndex.people(), PersonRows.SIZE);
    int[] cuts = cuts(layers, accountIndex, blocks, STRETCHES_PER_THREAD * workers.threads());
    List<List<int[]>> written =
        workers.map(
            cuts.length - 1,
            i -> {
              int from = cuts[i];
              int to = cuts[i + 1];
              OutgoingArcRows stretch =
                  new OutgoingArcRows(
                      layers, accountIndex, blocks.from(from), blocks.to(to - 1), workers);
              return IntStream.range(from, to)
                  .mapToObj(block -> stretch.block(blocks.from(block), blocks.to(block), workers))
                  .toList();
            });
    return new PersonRows(written.stream().flatMap(List::stream).toList());
  }

  /** Adds the people who chose an arc of a section, given the key of its layer. */
  static void chosen(int[] row, int from, int to, long key, int[] personOf, IntArrayList out) {
    for (int arc = from; arc < to; arc += 3) {
      // Masking turns a roll below the range into a large number, which saves a branch.
      if (((KeyedRandom.roll(KeyedRandom.key(key, row[arc])) - row[arc + 1]) & Integer.MAX_VALUE)
          < row[arc + 2]) {
        out.add(personOf[row[arc]]);
      }
    }
  }

  /** The first block of each stretch, and then the end. Stretches have about equally many arcs. */
  private static int[] cuts(
      List<LayerArcs> layers, AccountIndex accountIndex, IndexRanges blocks, int stretches) {
    long[] arcs = new long[blocks.count()];
    for (int layer = 0; layer < layers.size(); layer++) {
      int[] personOf = accountIndex.personOf(layer);
      int[] followers = layers.get(layer).statistics().followers();
      for (int account = 0; account < personOf.length; account++) {
        arcs[personOf[account] / PersonRows.SIZE] += followers[account];
      }
    }
    long share = 1 + Arrays.stream(arcs).sum() / stretches;
    IntArrayList cuts = new IntArrayList();
    long sum = share;
    for (int block = 0; block < arcs.length; block++) {
      if (sum >= share) {
        cuts.add(block);
        sum = 0;
      }
      sum += arcs[block];
    }
    cuts.add(arcs.length);
    return cuts.toIntArray();
  }

  /** The bytes for each of a layer's arcs that the stretches under way take beyond their rows. */
  public static double passingBytes(int accounts, int threads) {
    // A block is laid out in a growing list. That counts where a few blocks hold the whole layer.
    double atOnce = Math.min(1, (double) threads * PersonRows.SIZE / Math.max(1, accounts));
    return 12.0 / STRETCHES_PER_THREAD + 27 * atOnce;
  }

  private static int width(LayerArcs layer) {
    return layer.live() == LiveArcs.AT_MOST_ONE ? 3 : 2;
  }

  private void pickOut(LayerArcs layer, IntArrayList somePlaces, WorkerPool workers) {
    int least = Integer.MAX_VALUE;
    int most = 0;
    for (int i = 0; i < somePlaces.size(); i++) {
      least = Math.min(least, accountIndex.account(somePlaces.getInt(i)));
      most = Math.max(most, accountIndex.account(somePlaces.getInt(i)));
    }
    int[] next = new int[most - least + 1];
    Arrays.fill(next, -1);
    for (int i = 0; i < somePlaces.size(); i++) {
      next[accountIndex.account(somePlaces.getInt(i)) - least] =
          starts[somePlaces.getInt(i) - firstPlace];
    }
    for (int target = 0; target < layer.accounts(); target++) {
      if ((target & 0xFFF) == 0) {
        workers.checkCancelled();
      }
      pickOut(layer, target, least, next);
    }
  }

  /** {@code next} has the free place for each source from {@code least} on, or -1. */
  private void pickOut(LayerArcs layer, int target, int least, int[] next) {
    int[] sources = layer.source();
    float[] pushes = layer.strength();
    boolean ranges = layer.live() == LiveArcs.AT_MOST_ONE;
    double sum = 0;
    for (int arc = layer.first()[target], end = layer.first()[target + 1]; arc < end; arc++) {
      int source = sources[arc] - least;
      if (source >= 0 && source < next.length && next[source] >= 0) {
        int at = next[source];
        arcs[at++] = target;
        if (ranges) {
          arcs[at++] = KeyedRandom.chance(sum);
          arcs[at++] = KeyedRandom.chance(sum + pushes[arc]) - KeyedRandom.chance(sum);
        } else {
          arcs[at++] = Float.floatToRawIntBits(pushes[arc]);
        }
        next[source] = at;
      }
      sum += pushes[arc];
    }
  }

  private int[] block(int from, int to, WorkerPool workers) {
    workers.checkCancelled();
    return PersonRows.write(from, to, data, this::row);
  }

  private void row(int person) {
    for (int place = accountIndex.firstEntry(person);
        place < accountIndex.firstEntry(person + 1);
        place++) {
      int from = starts[place - firstPlace];
      int to = starts[place - firstPlace + 1];
      if (from < to) {
        section(accountIndex.layer(place), accountIndex.account(place), from, to);
      }
    }
  }

  private void section(int layer, int account, int from, int to) {
    int start = data.size();
    data.add(layer);
    data.add(account);
    data.add(0);
    if (layers.get(layer).live() == LiveArcs.INDEPENDENT) {
      int[] personOf = accountIndex.personOf(layer);
      for (int arc = from; arc < to; arc += 2) {
        fans.add(personOf[arcs[arc]], Float.intBitsToFloat(arcs[arc + 1]));
      }
      fans.closeIndependent();
    } else {
      data.addElements(data.size(), arcs, from, to - from);
    }
    data.set(start + END, data.size());
  }
}
