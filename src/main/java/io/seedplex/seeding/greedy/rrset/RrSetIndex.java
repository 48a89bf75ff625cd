package io.seedplex.seeding.greedy.rrset;

import io.seedplex.diffusion.arcs.PersonSet;
import io.seedplex.diffusion.reverse.RrSetBatch;
import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The uncovered sets that hold each of a few people. Greedy looks up only those whom it picks, so
 * indexing its likely picks costs one pass over the sample, where indexing everyone costs as much
 * as drawing it.
 */
final class RrSetIndex {
  private final IntArrayList[] sets;

  RrSetIndex(RrSets rrSets, int[] people, BitSet covered) {
    sets = new IntArrayList[people.length];
    Arrays.setAll(sets, slot -> new IntArrayList());
    PersonSet wanted = new PersonSet(rrSets.counts().length, people);
    Int2IntOpenHashMap slots = new Int2IntOpenHashMap(people.length, 0.25f);
    for (int slot = 0; slot < people.length; slot++) {
      slots.put(people[slot], slot);
    }
    List<RrSetBatch> batches = rrSets.batches();
    for (IntArrayList found :
        rrSets
            .input()
            .workers()
            .map(batches.size(), i -> scan(batches.get(i), i, wanted, slots, covered))) {
      for (int i = 0; i < found.size(); i += 2) {
        sets[found.getInt(i)].add(found.getInt(i + 1));
      }
    }
  }

  /** The sets of the person at {@code slot}, each as its batch and its number there in one int. */
  IntArrayList setsOf(int slot) {
    return sets[slot];
  }

  private static IntArrayList scan(
      RrSetBatch batch, int number, PersonSet wanted, Int2IntOpenHashMap slots, BitSet covered) {
    IntArrayList found = new IntArrayList();
    int[] members = batch.members();
    int[] ends = batch.ends();
    for (int i = 0, set = 0; i < members.length; i++) {
      if (wanted.has(members[i])) {
        while (ends[set] <= i) {
          set++;
        }
        int name = (number << RrSetBatch.SET_BITS) | set;
        if (covered.get(name)) {
          i = ends[set] - 1;
        } else {
          found.add(slots.get(members[i]));
          found.add(name);
        }
      }
    }
    return found;
  }
}
