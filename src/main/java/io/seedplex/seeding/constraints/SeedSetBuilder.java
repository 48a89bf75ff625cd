package io.seedplex.seeding.constraints;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;

/** People as they are chosen. It takes nobody whom the goal does not allow. */
public final class SeedSetBuilder {
  private final Constraints constraints;
  private final IntArrayList people = new IntArrayList();
  private final BitSet taken = new BitSet();
  private double spent;

  public SeedSetBuilder(Constraints constraints) {
    this.constraints = constraints;
  }

  public int size() {
    return people.size();
  }

  public boolean hasRoom() {
    return people.size() < constraints.maxPicks();
  }

  public boolean admits(int person) {
    return hasRoom()
        && constraints.eligible().get(person)
        && !taken.get(person)
        && spent + constraints.cost(person) <= constraints.budget();
  }

  /** Takes {@code person} if it may, and says whether it did. */
  public boolean offer(int person) {
    if (!admits(person)) {
      return false;
    }
    people.add(person);
    taken.set(person);
    spent += constraints.cost(person);
    return true;
  }

  /** Takes the most followed people that it may, until it holds {@code size}. */
  public SeedSetBuilder topUp(int size, int[] followers) {
    for (int before = -1; before < size() && size() < size; ) {
      before = size();
      for (int person :
          TopK.of(constraints.eligible(), size - before, p -> admits(p) ? followers[p] : -1)) {
        offer(person);
      }
    }
    return this;
  }

  public int[] people() {
    return people.toIntArray();
  }
}
