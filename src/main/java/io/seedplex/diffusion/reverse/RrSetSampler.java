package io.seedplex.diffusion.reverse;

import io.seedplex.diffusion.arcs.PersonRows;
import io.seedplex.diffusion.arcs.PersonSet;
import io.seedplex.diffusion.random.KeyedRandom;
import io.seedplex.diffusion.random.LiveArcSampler;
import io.seedplex.execution.WorkerPool;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * Grows one reverse-reachable set at a time (Borgs et al. 2014): everyone whose seeding would reach
 * a root, in one random world. A person's arcs in all layers lie side by side, so a set crosses
 * layers at no cost. For one thread.
 */
public final class RrSetSampler {
  /** No stop was met. */
  public static final int NO_STOP = -1;

  private static final int AHEAD = 8;

  private final PersonRows inflow;
  private final WorkerPool workers;
  private final PersonSet seen;
  private final IntArrayList members = new IntArrayList();
  private int expanded;
  private int unchecked;

  /** Written so that the loads of {@link #prefetch} are not optimized away. */
  @SuppressWarnings("unused")
  private int fetched;

  public RrSetSampler(PersonRows inflow, int people, WorkerPool workers) {
    this.inflow = inflow;
    this.workers = workers;
    seen = new PersonSet(people);
  }

  /** The set so far, nearest first. The caller must not change it. */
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
   * Lists up to {@code most} of those whom the next hop starts from, and returns the list's new
   * size.
   */
  public int listUpcoming(int[] list, int size, int most) {
    int count = Math.min(most, members.size() - expanded);
    for (int i = 0; i < count; i++) {
      list[size + i] = members.getInt(expanded + i);
    }
    return size + count;
  }

  /** Brings the arcs of some people into the cache, in a loop so tight that the misses overlap. */
  public void prefetch(int[] people, int from, int to) {
    int sum = 0;
    for (int i = from; i < to; i++) {
      sum += inflow.touch(people[i]);
    }
    fetched = sum;
  }

  /**
   * Follows live arcs backward for one hop.
   *
   * @return the first of {@code stops} that it meets, which ends the set, or {@link #NO_STOP}
   */
  public int grow(long key, PersonSet stops) {
    int stop = NO_STOP;
    for (int end = members.size(); expanded < end && stop == NO_STOP; ) {
      int to = Math.min(end, expanded + AHEAD);
      if (to < end) {
        prefetch(members.elements(), to, Math.min(end, to + AHEAD));
      }
      if ((++unchecked & 0x3FF) == 0) {
        workers.checkCancelled();
      }
      int known = members.size();
      for (; expanded < to; expanded++) {
        int person = members.getInt(expanded);
        int[] row = inflow.of(person);
        LiveArcSampler.sample(
            row,
            PersonRows.start(row, person),
            PersonRows.end(row, person),
            KeyedRandom.start(key, person),
            members);
      }
      stop = keepNew(known, stops);
    }
    return stop;
  }

  private int keepNew(int known, PersonSet stops) {
    int[] people = members.elements();
    int size = known;
    int stop = NO_STOP;
    for (int i = known; i < members.size() && stop == NO_STOP; i++) {
      int person = people[i];
      if (!seen.has(person)) {
        seen.add(person);
        people[size++] = person;
        stop = stops.has(person) ? person : NO_STOP;
      }
    }
    members.size(size);
    return stop;
  }
}
