package io.seedplex.diffusion.reverse;

import io.seedplex.diffusion.arcs.PersonSet;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Some reverse-reachable sets, reduced to their members who may be seeded. A set without such a
 * member is not stored.
 *
 * @param members the members of the sets that have several, one set after another
 * @param ends where each of those sets ends in {@code members}
 * @param singles one person for each other set: its only member, or the sentinel (a person sure to
 *     be seeded) at whom it ended
 * @param visits how many people were visited to draw the sets
 */
public record RrSetBatch(int[] members, int[] ends, int[] singles, long visits) {

  /**
   * The number of bits in a set's index within its batch. It is small enough that the indexes of
   * the batch and of the set fit in one int.
   */
  public static final int SET_BITS = 13;

  public static final int MAX_SETS = 1 << SET_BITS;

  public int start(int set) {
    return set == 0 ? 0 : ends[set - 1];
  }

  /** A builder of batches. It can be used again after {@link #build}. */
  public static final class Builder {
    private final IntArrayList members = new IntArrayList();
    private final IntArrayList ends = new IntArrayList();
    private final IntArrayList singles = new IntArrayList();
    private long visits;

    /**
     * Adds a set whose members are the first {@code size} entries of {@code people}. {@code
     * sentinel} is the person, sure to be seeded, at whom the set ended early, or {@link
     * RrSetSampler#NO_SENTINEL}.
     */
    public void add(int[] people, int size, int sentinel, PersonSet eligible) {
      visits += size;
      if (sentinel != RrSetSampler.NO_SENTINEL) {
        singles.add(sentinel);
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
          new RrSetBatch(members.toIntArray(), ends.toIntArray(), singles.toIntArray(), visits);
      members.clear();
      ends.clear();
      singles.clear();
      visits = 0;
      return batch;
    }
  }
}
