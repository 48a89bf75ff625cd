package io.seedplex.diffusion.network;

import io.seedplex.diffusion.LiveArcs;
import io.seedplex.diffusion.work.Crew;
import io.seedplex.diffusion.work.Slices;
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
 *   <li>Arcs that are live on their own are {@link Fans}.
 *   <li>Where each target chooses at most one arc, an arc is its target and the start and width of
 *       a range. It is chosen if that holds the target's roll, so a cascade needs no sums.
 *   <li>Any other arc is its target and the bits of its push.
 * </ul>
 *
 * <p>Regrouping arcs by source takes as much memory again. So people are taken a stretch at a time,
 * and each stretch picks its own arcs out of the layers.
 */
final class Outflow {
  static final int LAYER = 0;
  static final int ACCOUNT = 1;
  static final int END = 2;
  static final int ARCS = 3;

  /** Each stretch reads every arc of the layers that it meets, so there are few. */
  private static final int STRETCHES_PER_THREAD = 4;

  private final List<LayerArcs> layers;
  private final Places places;
  private final int firstPlace;

  /** Where the arcs of each of the stretch's places start in {@link #arcs}. */
  private final int[] starts;

  private final int[] arcs;
  private final IntArrayList data = new IntArrayList();
  private final FanWriter fans = new FanWriter(data);

  private Outflow(List<LayerArcs> layers, Places places, int from, int to, Crew crew) {
    this.layers = layers;
    this.places = places;
    firstPlace = places.first(from);
    starts = new int[places.first(to) - firstPlace + 1];
    IntArrayList[] placesIn = new IntArrayList[layers.size()];
    Arrays.setAll(placesIn, layer -> new IntArrayList());
    for (int i = 0; i < starts.length - 1; i++) {
      int layer = places.layer(firstPlace + i);
      int count = layers.get(layer).facts().followers()[places.account(firstPlace + i)];
      starts[i + 1] = Math.addExact(starts[i], count * width(layers.get(layer)));
      placesIn[layer].add(firstPlace + i);
    }
    arcs = new int[starts[starts.length - 1]];
    for (int layer = 0; layer < layers.size(); layer++) {
      if (!placesIn[layer].isEmpty()) {
        pickOut(layers.get(layer), placesIn[layer], crew);
      }
    }
  }

  static Blocks of(List<LayerArcs> layers, Places places, Crew crew) {
    Slices blocks = new Slices(places.people(), Blocks.SIZE);
    int[] cuts = cuts(layers, places, blocks, STRETCHES_PER_THREAD * crew.threads());
    List<List<int[]>> written =
        crew.map(
            cuts.length - 1,
            i -> {
              int from = cuts[i];
              int to = cuts[i + 1];
              Outflow stretch =
                  new Outflow(layers, places, blocks.from(from), blocks.to(to - 1), crew);
              return IntStream.range(from, to)
                  .mapToObj(block -> stretch.block(blocks.from(block), blocks.to(block), crew))
                  .toList();
            });
    return new Blocks(written.stream().flatMap(List::stream).toList());
  }

  /** Adds the people who chose an arc of a section, given the key of its layer. */
  static void chosen(int[] row, int from, int to, long key, int[] personOf, IntArrayList out) {
    for (int arc = from; arc < to; arc += 3) {
      // Masking turns a roll below the range into a large number, which saves a branch.
      if (((Draws.roll(Draws.key(key, row[arc])) - row[arc + 1]) & Integer.MAX_VALUE)
          < row[arc + 2]) {
        out.add(personOf[row[arc]]);
      }
    }
  }

  /** The first block of each stretch, and then the end. Stretches have about equally many arcs. */
  private static int[] cuts(List<LayerArcs> layers, Places places, Slices blocks, int stretches) {
    long[] arcs = new long[blocks.count()];
    for (int layer = 0; layer < layers.size(); layer++) {
      int[] personOf = places.personOf(layer);
      int[] followers = layers.get(layer).facts().followers();
      for (int account = 0; account < personOf.length; account++) {
        arcs[personOf[account] / Blocks.SIZE] += followers[account];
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
  static double passingBytes(int accounts, int threads) {
    // A block is laid out in a growing list. That counts where a few blocks hold the whole layer.
    double atOnce = Math.min(1, (double) threads * Blocks.SIZE / Math.max(1, accounts));
    return 12.0 / STRETCHES_PER_THREAD + 27 * atOnce;
  }

  private static int width(LayerArcs layer) {
    return layer.live() == LiveArcs.AT_MOST_ONE ? 3 : 2;
  }

  private void pickOut(LayerArcs layer, IntArrayList somePlaces, Crew crew) {
    int least = Integer.MAX_VALUE;
    int most = 0;
    for (int i = 0; i < somePlaces.size(); i++) {
      least = Math.min(least, places.account(somePlaces.getInt(i)));
      most = Math.max(most, places.account(somePlaces.getInt(i)));
    }
    int[] next = new int[most - least + 1];
    Arrays.fill(next, -1);
    for (int i = 0; i < somePlaces.size(); i++) {
      next[places.account(somePlaces.getInt(i)) - least] =
          starts[somePlaces.getInt(i) - firstPlace];
    }
    for (int target = 0; target < layer.accounts(); target++) {
      if ((target & 0xFFF) == 0) {
        crew.check();
      }
      pickOut(layer, target, least, next);
    }
  }

  /** {@code next} has the free place for each source from {@code least} on, or -1. */
  private void pickOut(LayerArcs layer, int target, int least, int[] next) {
    int[] sources = layer.source();
    float[] pushes = layer.push();
    boolean ranges = layer.live() == LiveArcs.AT_MOST_ONE;
    double sum = 0;
    for (int arc = layer.first()[target], end = layer.first()[target + 1]; arc < end; arc++) {
      int source = sources[arc] - least;
      if (source >= 0 && source < next.length && next[source] >= 0) {
        int at = next[source];
        arcs[at++] = target;
        if (ranges) {
          arcs[at++] = Draws.chance(sum);
          arcs[at++] = Draws.chance(sum + pushes[arc]) - Draws.chance(sum);
        } else {
          arcs[at++] = Float.floatToRawIntBits(pushes[arc]);
        }
        next[source] = at;
      }
      sum += pushes[arc];
    }
  }

  private int[] block(int from, int to, Crew crew) {
    crew.check();
    return Blocks.write(from, to, data, this::row);
  }

  private void row(int person) {
    for (int place = places.first(person); place < places.first(person + 1); place++) {
      int from = starts[place - firstPlace];
      int to = starts[place - firstPlace + 1];
      if (from < to) {
        section(places.layer(place), places.account(place), from, to);
      }
    }
  }

  private void section(int layer, int account, int from, int to) {
    int start = data.size();
    data.add(layer);
    data.add(account);
    data.add(0);
    if (layers.get(layer).live() == LiveArcs.INDEPENDENT) {
      int[] personOf = places.personOf(layer);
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
