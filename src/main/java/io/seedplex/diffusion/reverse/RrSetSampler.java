package io.seedplex.diffusion.reverse;

import io.seedplex.diffusion.arcs.PersonRows;
import io.seedplex.diffusion.arcs.PersonSet;
import io.seedplex.diffusion.random.KeyedRandom;
import io.seedplex.diffusion.random.LiveArcSampler;
import io.seedplex.execution.WorkerPool;
import io.seedplex.tuning.SpeedTuning;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * A sampler that grows one reverse-reachable set at a time (Borgs et al. 2014). Such a set holds
 * everyone who would activate a given root under one random draw of the live arcs, and is found by
 * breadth-first search backward from the root. A person's arcs in all layers are stored together,
 * so crossing layers costs nothing extra. It is not thread-safe.
 */
public final class RrSetSampler {
  /**
   * The result of {@link #grow} if the set met no sentinel, that is, nobody who is sure to be
   * seeded.
   */
  public static final int NO_SENTINEL = -1;

  private final PersonRows incoming;
  private final WorkerPool workers;
  private final PersonSet seen;
  private final IntArrayList members = new IntArrayList();

  /**
   * How many of the set's members have had their arcs followed. The rest are the search's queue.
   */
  private int expanded;

  private int loopCount;

  /** Holds the result of {@link PersonRows#prefetch}, so that the JIT keeps its memory reads. */
  @SuppressWarnings("unused")
  private int prefetched;

  public RrSetSampler(PersonRows incoming, int people, WorkerPool workers) {
    this.incoming = incoming;
    this.workers = workers;
    seen = new PersonSet(people);
  }

  /**
   * Returns the people in the set so far, by their distance from its start. The list must not be
   * changed.
   */
  public IntArrayList members() {
    return members;
  }

  /** Starts an empty set. */
  public void clear() {
    int[] people = members.elements();
    for (int i = 0; i < members.size(); i++) {
      seen.remove(people[i]);
    }
    members.clear();
    expanded = 0;
  }

  public void add(int person) {
    if (!seen.has(person)) {
      seen.add(person);
      members.add(person);
    }
  }

  public boolean canGrow() {
    return expanded < members.size();
  }

  /**
   * Appends to {@code list}, which has {@code size} entries, the first few people whose arcs {@link
   * #grow} will follow next, so that those can be prefetched. Returns the list's new size.
   */
  public int listUpcoming(int[] list, int size) {
    int count = Math.min(SpeedTuning.RR_PREFETCH, members.size() - expanded);
    for (int i = 0; i < count; i++) {
      list[size + i] = members.getInt(expanded + i);
    }
    return size + count;
  }

  /** Brings the arcs of some people into the CPU cache. */
  public void prefetch(int[] people, int from, int to) {
    prefetched = incoming.prefetch(people, from, to);
  }

  /**
   * Grows the set by one hop, adding the people who activate its newest members under the random
   * draws of {@code key}.
   *
   * @return the first of {@code sentinels} that it meets, which ends the set, or {@link
   *     #NO_SENTINEL}
   */
  public int grow(long key, PersonSet sentinels) {
    int sentinel = NO_SENTINEL;
    for (int end = members.size(); expanded < end && sentinel == NO_SENTINEL; ) {
      int to = Math.min(end, expanded + SpeedTuning.RR_PREFETCH);
      if (to < end) {
        prefetch(members.elements(), to, Math.min(end, to + SpeedTuning.RR_PREFETCH));
      }
      if ((++loopCount & 0x3FF) == 0) {
        workers.checkCancelled();
      }
      int known = members.size();
      for (; expanded < to; expanded++) {
        int person = members.getInt(expanded);
        int[] row = incoming.blockOf(person);
        int start = PersonRows.start(row, person);
        long stream = KeyedRandom.start(key, person);
        LiveArcSampler.sample(row, start, PersonRows.end(row, person), stream, members);
      }
      sentinel = keepNew(known, sentinels);
    }
    return sentinel;
  }

  /**
   * Among the members from index {@code known} on, drops those who were in the set already, and all
   * after the first of {@code sentinels}. Returns that sentinel, or {@link #NO_SENTINEL}.
   */
  private int keepNew(int known, PersonSet sentinels) {
    int[] people = members.elements();
    int size = known;
    int sentinel = NO_SENTINEL;
    for (int i = known; i < members.size() && sentinel == NO_SENTINEL; i++) {
      int person = people[i];
      if (!seen.has(person)) {
        seen.add(person);
        people[size++] = person;
        sentinel = sentinels.has(person) ? person : NO_SENTINEL;
      }
    }
    members.size(size);
    return sentinel;
  }
}
