package io.seedplex.seeding.choice;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;

/** People as they are chosen. It takes nobody whom the goal does not allow. */
public final class Basket {
  private final Goal goal;
  private final IntArrayList people = new IntArrayList();
  private final BitSet taken = new BitSet();
  private double spent;

  public Basket(Goal goal) {
    this.goal = goal;
  }

  int size() {
    return people.size();
  }

  boolean hasRoom() {
    return people.size() < goal.room();
  }

  boolean admits(int person) {
    return hasRoom()
        && goal.eligible().get(person)
        && !taken.get(person)
        && spent + goal.cost(person) <= goal.budget();
  }

  /** Takes {@code person} if it may, and says whether it did. */
  public boolean offer(int person) {
    if (!admits(person)) {
      return false;
    }
    people.add(person);
    taken.set(person);
    spent += goal.cost(person);
    return true;
  }

  /** Takes the most followed people that it may, until it holds {@code size}. */
  public Basket topUp(int size, int[] followers) {
    for (int before = -1; before < size() && size() < size; ) {
      before = size();
      for (int person :
          Top.of(goal.eligible(), size - before, p -> admits(p) ? followers[p] : -1)) {
        offer(person);
      }
    }
    return this;
  }

  public int[] people() {
    return people.toIntArray();
  }
}
