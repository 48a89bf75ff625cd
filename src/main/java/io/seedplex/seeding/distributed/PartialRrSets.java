package io.seedplex.seeding.distributed;

import io.seedplex.diffusion.arcs.PersonSet;
import io.seedplex.diffusion.forward.Cascade;
import io.seedplex.diffusion.reverse.RrSetBatch;
import io.seedplex.diffusion.reverse.RrSetRequest;
import io.seedplex.diffusion.reverse.RrSetSampler;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The coordinator's side of drawing reverse-reachable sets across instances. {@link
 * LayerRrSetSampler} is the other side. It holds a range of unfinished sets, merges in the members
 * that the layers find, and forwards each new member to any other layers in which that person has
 * an account. A member's depth is their number of hops from the root.
 */
final class PartialRrSets {
  /**
   * The depth (hops from the set's first person) recorded for someone who is not in the set that is
   * being merged.
   */
  private static final int ABSENT = Integer.MAX_VALUE;

  private final LayerClient layers;
  private final RrSetRequest request;
  private final PersonSet sentinels;
  private final int from;
  private final boolean hasHopLimit;

  /**
   * Each set's members. Under a hop limit, each member is followed by their number of hops from the
   * set's first person.
   */
  private final int[][] sets;

  /**
   * For each set, the person sure to be seeded (the sentinel) at whom it ended, or {@link
   * RrSetSampler#NO_SENTINEL}.
   */
  private final int[] sentinelOf;

  private final AccountBatch.Writer[] outgoing;
  private final IntArrayList members = new IntArrayList();

  /**
   * The newly found members of the set being merged who may have to be sent to their other layers.
   * Each takes three ints: the person, the layer that found them, and their hops from the root.
   */
  private final IntArrayList found = new IntArrayList();

  PartialRrSets(LayerClient layers, RrSetRequest request, PersonSet sentinels, int from, int to) {
    this.layers = layers;
    this.request = request;
    this.sentinels = sentinels;
    this.from = from;
    hasHopLimit = request.hops() != Cascade.NO_HOP_LIMIT;
    sets = new int[to - from][];
    sentinelOf = new int[to - from];
    outgoing = new AccountBatch.Writer[layers.size()];
    Arrays.setAll(outgoing, layer -> new AccountBatch.Writer(hasHopLimit));
    for (int set = from; set < to; set++) {
      int root = request.rootOf(set);
      sets[set - from] = hasHopLimit ? new int[] {root, 0} : new int[] {root};
      sentinelOf[set - from] = sentinels.has(root) ? root : RrSetSampler.NO_SENTINEL;
      if (!sentinels.has(root) && request.hops() > 0) {
        layers.forward(root, -1, outgoing, set, 0);
      }
    }
  }

  /** Returns a scratch array for {@link #merge}. */
  static int[] newDepths(int people) {
    return IntStream.generate(() -> ABSENT).limit(people).toArray();
  }

  /**
   * Removes and returns the sets' new members who have yet to be sent to a layer, encoded as an
   * {@link AccountBatch}.
   */
  byte[] takeEntries(int layer) {
    byte[] entries = outgoing[layer].toArray();
    outgoing[layer] = new AccountBatch.Writer(hasHopLimit);
    return entries;
  }

  /**
   * Merges one response from each layer into the sets. {@code depths} is a scratch array in which
   * everyone is {@link #ABSENT}, both before and after.
   */
  PartialRrSets merge(List<byte[]> responses, int[] depths) {
    List<AccountBatch.Reader> readers =
        responses.stream().map(a -> new AccountBatch.Reader(a, hasHopLimit)).toList();
    for (int set = firstSet(readers); set != AccountBatch.Reader.END; set = firstSet(readers)) {
      load(sets[set - from], depths);
      for (int layer = 0; layer < readers.size(); layer++) {
        for (AccountBatch.Reader in = readers.get(layer); in.sample() == set; in.advance()) {
          int person = layers.accountIndex().personOf(layer)[in.account()];
          addMember(set, person, layer, (int) in.label(), depths);
        }
      }
      for (int i = 0;
          i < found.size() && sentinelOf[set - from] == RrSetSampler.NO_SENTINEL;
          i += 3) {
        int depth = found.getInt(i + 2);
        if (depth < request.hops() && depth == depths[found.getInt(i)]) {
          layers.forward(found.getInt(i), found.getInt(i + 1), outgoing, set, depth);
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
      int size = hasHopLimit ? people.length / 2 : people.length;
      for (int i = 1; hasHopLimit && i < size; i++) {
        people[i] = people[2 * i];
      }
      batch.add(people, size, sentinelOf[set], request.eligible());
    }
    return batch.build();
  }

  private static int firstSet(List<AccountBatch.Reader> readers) {
    int first = AccountBatch.Reader.END;
    for (AccountBatch.Reader reader : readers) {
      first = Math.min(first, reader.sample());
    }
    return first;
  }

  private void addMember(int set, int person, int layer, int depth, int[] depths) {
    if (depth < depths[person]) {
      if (depths[person] == ABSENT) {
        members.add(person);
      }
      depths[person] = depth;
      if (sentinels.has(person)) {
        sentinelOf[set - from] = person;
      } else if (layers.accountIndex().hasSeveralAccounts(person)) {
        found.add(person);
        found.add(layer);
        found.add(depth);
      }
    }
  }

  private void load(int[] set, int[] depths) {
    members.clear();
    found.clear();
    for (int i = 0; i < set.length; i += hasHopLimit ? 2 : 1) {
      members.add(set[i]);
      depths[set[i]] = hasHopLimit ? set[i + 1] : 0;
    }
  }

  private int[] unload(int[] depths) {
    int[] set = new int[members.size() * (hasHopLimit ? 2 : 1)];
    for (int i = 0, at = 0; i < members.size(); i++) {
      int person = members.getInt(i);
      set[at++] = person;
      if (hasHopLimit) {
        set[at++] = depths[person];
      }
      depths[person] = ABSENT;
    }
    return set;
  }
}
