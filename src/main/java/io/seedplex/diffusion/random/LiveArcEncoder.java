package io.seedplex.diffusion.random;

import io.seedplex.tuning.SpeedTuning;
import it.unimi.dsi.fastutil.doubles.DoubleArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * The encoder of an account's arcs into groups, each of which {@link LiveArcSampler} samples
 * together. Add one account's arcs, and then call one of the two {@code close} methods to write
 * them.
 */
public final class LiveArcEncoder {

  /**
   * Arcs that are sampled together form a group, which ends once their Poisson rates sum to this.
   * The probability that none of the group's arcs is live then keeps its precision in fixed point.
   */
  private static final double MAX_RATE = 8;

  private final IntArrayList data;
  private final IntArrayList people = new IntArrayList();
  private final DoubleArrayList values = new DoubleArrayList();

  /** Creates an encoder that appends to {@code data}. */
  public LiveArcEncoder(IntArrayList data) {
    this.data = data;
  }

  public void add(int person, double chance) {
    if (chance > 0) {
      people.add(person);
      values.add(chance);
    }
  }

  /**
   * Writes the arcs given to {@link #add}, so that a sample draws at most one of them. Chances that
   * sum above 1 are scaled down.
   */
  public void closeAtMostOne() {
    double sum = 0;
    for (int i = 0; i < values.size(); i++) {
      sum += values.getDouble(i);
    }
    writeGroup(LiveArcSampler.AT_MOST_ONE, sum, 0, values.size(), sum);
    people.clear();
    values.clear();
  }

  /** Writes the arcs given to {@link #add}, so that a sample draws each independently. */
  public void closeIndependent() {
    int weak = moveCoinsLast();
    double sum = 0;
    for (int from = 0, i = 0; i < weak; i++) {
      values.set(i, rate(values.getDouble(i)));
      sum += values.getDouble(i);
      if (sum >= MAX_RATE || i == weak - 1) {
        writeGroup(LiveArcSampler.POISSON, StrictMath.exp(-sum), from, i + 1, sum);
        from = i + 1;
        sum = 0;
      }
    }
    if (weak < values.size()) {
      writePeople(LiveArcSampler.COINS, 0, weak, values.size());
      for (int i = weak; i < values.size(); i++) {
        data.add(KeyedRandom.chance(values.getDouble(i)));
      }
    }
    people.clear();
    values.clear();
  }

  /**
   * Moves the arcs with high probabilities, which each get a random number of their own, to the end
   * of the lists. Returns the number of other arcs.
   */
  private int moveCoinsLast() {
    int weak = 0;
    for (int i = 0; i < values.size(); i++) {
      if (values.getDouble(i) < SpeedTuning.MIN_COIN_CHANCE) {
        values.set(i, values.set(weak, values.getDouble(i)));
        people.set(i, people.set(weak, people.getInt(i)));
        weak++;
      }
    }
    return weak;
  }

  /**
   * Returns the Poisson rate −ln(1 − chance), by the series of 2 artanh z. Below {@link
   * SpeedTuning#MIN_COIN_CHANCE} its error is far less than the fixed-point resolution. {@link
   * StrictMath#log}, the only logarithm that is the same on all machines, is ten times slower.
   */
  static double rate(double chance) {
    double z = chance / (2 - chance);
    double s = z * z;
    double higherTerms = 2. / 7 + s * (2. / 9 + s * (2. / 11 + s * (2. / 13)));
    return z * (2 + s * (2. / 3 + s * (2. / 5 + s * higherTerms)));
  }

  private void writeGroup(int kind, double chance, int from, int to, double sum) {
    if (from == to) {
      return;
    }
    boolean equal = true;
    for (int i = from + 1; i < to && equal; i++) {
      equal = values.getDouble(i) == values.getDouble(from);
    }
    writePeople(equal ? kind + LiveArcSampler.EQUAL : kind, chance, from, to);
    double soFar = 0;
    for (int i = from; i < to && !equal; i++) {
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
