package io.seedplex.diffusion.reverse;

import io.seedplex.diffusion.arcs.PersonSet;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Some reverse-reachable sets, with only their eligible members.
 *
 * @param members of the sets that have several, one set after another
 * @param ends where each of those sets ends in {@code members}
 * @param singles for each other set, its only member or the stop that ended it
 * @param work how many people were visited
 */
public record RrSetBatch(int[] members, int[] ends, int[] singles, long work) {
  public static final int SET_BITS = 13;
  public static final int MOST_SETS = 1 << SET_BITS;

  public int start(int set) {
    return set == 0 ? 0 : ends[set - 1];
  }

  /** Collects sets. It can be used again after {@link #build}. */
  public static final class Builder {
    private final IntArrayList members = new IntArrayList();
    private final IntArrayList ends = new IntArrayList();
    private final IntArrayList singles = new IntArrayList();
    private long work;

    /** Adds the first {@code size} of {@code people}, who led to {@code stop} unless it is open. */
    public void add(int[] people, int size, int stop, PersonSet eligible) {
      work += size;
      if (stop != RrSetSampler.NO_STOP) {
        singles.add(stop);
        return;
      }
      int start = members.size();
      for (int i = 0; i < size; i++) {
        if (eligible.has(people[i])) {
          members.add(people[i]);
        }
      }
      if (members.size() == start + 1) {
        singles.add(members.popInt());
      } else if (members.size() > start) {
        ends.add(members.size());
      }
    }

    public RrSetBatch build() {
      RrSetBatch batch =
          new RrSetBatch(members.toIntArray(), ends.toIntArray(), singles.toIntArray(), work);
      members.clear();
      ends.clear();
      singles.clear();
      work = 0;
      return batch;
    }
  }
}
