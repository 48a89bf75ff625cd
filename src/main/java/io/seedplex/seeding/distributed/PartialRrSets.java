package io.seedplex.seeding.distributed;

import io.seedplex.diffusion.arcs.PersonSet;
import io.seedplex.diffusion.forward.Cascade;
import io.seedplex.diffusion.reverse.RrSetBatch;
import io.seedplex.diffusion.reverse.RrSetRequest;
import io.seedplex.diffusion.reverse.RrSetSampler;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * The asker's half of drawing reverse-reachable sets across instances: it holds some of a draw's
 * sets, joins what the layers found, and passes each new overlapping member on to their other
 * layers.
 */
final class PartialRrSets {
  /** In the scratch array, the depth of someone who is not in the set at hand. */
  static final int ABSENT = Integer.MAX_VALUE;

  private final LayerClient layers;
  private final RrSetRequest request;
  private final PersonSet stops;
  private final int from;
  private final boolean timed;

  /** Each set's members, with the depth of each after it where that matters. */
  private final int[][] sets;

  private final int[] stopOf;
  private final AccountBatch.Writer[] outgoing;
  private final IntArrayList members = new IntArrayList();

  /** The person, layer and depth of each find in the set at hand. */
  private final IntArrayList finds = new IntArrayList();

  PartialRrSets(LayerClient layers, RrSetRequest request, PersonSet stops, int from, int to) {
    this.layers = layers;
    this.request = request;
    this.stops = stops;
    this.from = from;
    timed = request.hops() != Cascade.NO_HOP_LIMIT;
    sets = new int[to - from][];
    stopOf = new int[to - from];
    outgoing = new AccountBatch.Writer[layers.size()];
    Arrays.setAll(outgoing, layer -> new AccountBatch.Writer(timed));
    for (int set = from; set < to; set++) {
      int root = request.rootOf(set);
      sets[set - from] = timed ? new int[] {root, 0} : new int[] {root};
      stopOf[set - from] = stops.has(root) ? root : RrSetSampler.NO_STOP;
      if (!stops.has(root) && request.hops() > 0) {
        layers.forward(root, -1, outgoing, set, 0);
      }
    }
  }

  /** Takes what is waiting to be asked of a layer. */
  byte[] question(int layer) {
    byte[] entries = outgoing[layer].toArray();
    outgoing[layer] = new AccountBatch.Writer(timed);
    return entries;
  }

  /**
   * Joins each layer's answer. {@code depths} is {@link #ABSENT} for everyone, before and after.
   */
  PartialRrSets join(List<byte[]> answers, int[] depths) {
    List<AccountBatch.Reader> readers =
        answers.stream().map(a -> new AccountBatch.Reader(a, timed)).toList();
    for (int set = firstSet(readers); set != AccountBatch.Reader.END; set = firstSet(readers)) {
      load(sets[set - from], depths);
      for (int layer = 0; layer < readers.size(); layer++) {
        for (AccountBatch.Reader in = readers.get(layer); in.group() == set; in.advance()) {
          find(
              set,
              layers.accountIndex().personOf(layer)[in.account()],
              layer,
              (int) in.label(),
              depths);
        }
      }
      for (int i = 0; i < finds.size() && stopOf[set - from] == RrSetSampler.NO_STOP; i += 3) {
        int depth = finds.getInt(i + 2);
        if (depth < request.hops() && depth == depths[finds.getInt(i)]) {
          layers.forward(finds.getInt(i), finds.getInt(i + 1), outgoing, set, depth);
        }
      }
      sets[set - from] = unload(depths);
    }
    return this;
  }

  RrSetBatch build() {
    RrSetBatch.Builder batch = new RrSetBatch.Builder();
    for (int set = 0; set < sets.length; set++) {
      int[] people = sets[set];
      int size = timed ? people.length / 2 : people.length;
      for (int i = 1; timed && i < size; i++) {
        people[i] = people[2 * i];
      }
      batch.add(people, size, stopOf[set], request.eligible());
    }
    return batch.build();
  }

  private static int firstSet(List<AccountBatch.Reader> readers) {
    int first = AccountBatch.Reader.END;
    for (AccountBatch.Reader reader : readers) {
      first = Math.min(first, reader.group());
    }
    return first;
  }

  private void find(int set, int person, int layer, int depth, int[] depths) {
    if (depth < depths[person]) {
      if (depths[person] == ABSENT) {
        members.add(person);
      }
      depths[person] = depth;
      if (stops.has(person)) {
        stopOf[set - from] = person;
      } else if (layers.accountIndex().hasSeveralAccounts(person)) {
        finds.add(person);
        finds.add(layer);
        finds.add(depth);
      }
    }
  }

  private void load(int[] set, int[] depths) {
    members.clear();
    finds.clear();
    for (int i = 0; i < set.length; i += timed ? 2 : 1) {
      members.add(set[i]);
      depths[set[i]] = timed ? set[i + 1] : 0;
    }
  }

  private int[] unload(int[] depths) {
    int[] set = new int[members.size() * (timed ? 2 : 1)];
    for (int i = 0, at = 0; i < members.size(); i++) {
      int person = members.getInt(i);
      set[at++] = person;
      if (timed) {
        set[at++] = depths[person];
      }
      depths[person] = ABSENT;
    }
    return set;
  }
}
