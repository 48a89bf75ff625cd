package io.seedplex.diffusion.random;

import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Lays out {@link LiveArcSampler}. Arcs are added one by one, and then closed as a group. */
public final class LiveArcEncoder {
  /** From this chance up, a coin is quicker than the hits that it would take. */
  private static final double COIN_CHANCE = 0.3;

  /** The most hits expected in one fan, so that the chance of none keeps its precision. */
  private static final double MOST_RATE = 8;

  private final IntArrayList data;
  private final IntArrayList people = new IntArrayList();
  private final DoubleArrayList values = new DoubleArrayList();

  /** Appends to {@code data}. */
  public LiveArcEncoder(IntArrayList data) {
    this.data = data;
  }

  public void add(int person, double chance) {
    if (chance > 0) {
      people.add(person);
      values.add(chance);
    }
  }

  /** At most one of the arcs is live. Chances that sum above 1 are scaled down. */
  public void closeAtMostOne() {
    double sum = 0;
    for (int i = 0; i < values.size(); i++) {
      sum += values.getDouble(i);
    }
    writeShares(LiveArcSampler.ONE, sum, 0, values.size(), sum);
    people.clear();
    values.clear();
  }

  /** Each of the arcs is live on its own. */
  public void closeIndependent() {
    int faint = moveCoinsLast();
    double sum = 0;
    for (int from = 0, i = 0; i < faint; i++) {
      values.set(i, rate(values.getDouble(i)));
      sum += values.getDouble(i);
      if (sum >= MOST_RATE || i == faint - 1) {
        writeShares(LiveArcSampler.HITS, StrictMath.exp(-sum), from, i + 1, sum);
        from = i + 1;
        sum = 0;
      }
    }
    if (faint < values.size()) {
      writePeople(LiveArcSampler.COINS, 0, faint, values.size());
      for (int i = faint; i < values.size(); i++) {
        data.add(KeyedRandom.chance(values.getDouble(i)));
      }
    }
    people.clear();
    values.clear();
  }

  /** Returns how many arcs are too faint for coins. */
  private int moveCoinsLast() {
    int faint = 0;
    for (int i = 0; i < values.size(); i++) {
      if (values.getDouble(i) < COIN_CHANCE) {
        values.set(i, values.set(faint, values.getDouble(i)));
        people.set(i, people.set(faint, people.getInt(i)));
        faint++;
      }
    }
    return faint;
  }

  /**
   * −ln(1 − chance), as the series of 2 artanh z. Below {@link #COIN_CHANCE} its error is far less
   * than a roll can tell, and the one logarithm that is the same on all machines is ten times
   * slower.
   */
  static double rate(double chance) {
    double z = chance / (2 - chance);
    double s = z * z;
    return z
        * (2
            + s
                * (2. / 3
                    + s * (2. / 5 + s * (2. / 7 + s * (2. / 9 + s * (2. / 11 + s * (2. / 13)))))));
  }

  private void writeShares(int kind, double chance, int from, int to, double sum) {
    if (from == to) {
      return;
    }
    boolean even = true;
    for (int i = from + 1; i < to && even; i++) {
      even = values.getDouble(i) == values.getDouble(from);
    }
    writePeople(even ? kind + LiveArcSampler.EVEN : kind, chance, from, to);
    double soFar = 0;
    for (int i = from; i < to && !even; i++) {
      soFar += values.getDouble(i);
      data.add(KeyedRandom.chance(soFar / sum));
    }
  }

  private void writePeople(int kind, double chance, int from, int to) {
    data.add(((to - from) << LiveArcSampler.KIND_BITS) | kind);
    data.add(KeyedRandom.chance(chance));
    data.addElements(data.size(), people.elements(), from, to - from);
  }
}
