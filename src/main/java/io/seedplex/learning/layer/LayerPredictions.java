package io.seedplex.learning.layer;

import io.seedplex.bytes.ByteReader;
import io.seedplex.bytes.ByteWriter;
import io.seedplex.seeding.distributed.Codecs;
import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;

/**
 * One layer's predictions for the held-out items. A <em>case</em> is an account and an item to
 * which it was exposed in this layer. The lists have an element for each case.
 */
public final class LayerPredictions {
  public final IntArrayList account = new IntArrayList();
  public final IntArrayList item = new IntArrayList();
  public final BitSet adopted = new BitSet();
  private final FloatArrayList figures = new FloatArrayList();

  /** The summed strengths of the exposures that ended in an adoption. */
  private double observed;

  /** That sum if each later adopter of an item were drawn by activity alone. */
  private double expected;

  private double variance;

  /** The figures that each case has. */
  public enum Figure {
    /** The chance that all of the case's exposures fail under IC. */
    MISSED_BY_IC,
    MISSED_BY_LT,
    MISSED_BY_FORMER,
    /**
     * The chance that they have not yet succeeded at the time of the adoption, if there was one.
     */
    SURVIVAL_IC,
    SURVIVAL_LT,
    /** The density, for each millisecond, of their succeeding first at that time. */
    DENSITY_IC,
    DENSITY_LT;

    static final int COUNT = values().length;
  }

  public int size() {
    return item.size();
  }

  public double get(Figure figure, int number) {
    return figures.getFloat(number * Figure.COUNT + figure.ordinal());
  }

  /** Returns the test for influence, whose parts the fields describe. */
  public Lift lift() {
    return new Lift(observed, expected, variance);
  }

  /**
   * The strengths of the exposures that ended in an adoption, and what is expected without
   * influence.
   */
  public record Lift(double observed, double expected, double variance) {}

  /** Adds a case, with a value for each {@link Figure}. */
  void add(int target, int exposedItem, boolean adopts, float[] values) {
    adopted.set(size(), adopts);
    account.add(target);
    item.add(exposedItem);
    figures.addElements(figures.size(), values);
  }

  void add(Lift lift) {
    observed += lift.observed;
    expected += lift.expected;
    variance += lift.variance;
  }

  void write(ByteWriter out) {
    Codecs.ints(out, adopted.stream().toArray());
    Codecs.ints(Codecs.ints(out, account.toIntArray()), item.toIntArray());
    Codecs.floats(out, figures.toFloatArray())
        .varDouble(observed)
        .varDouble(expected)
        .varDouble(variance);
  }

  /**
   * Reads a response to {@link LearningRequest#PREDICT}, which has a part for each range of
   * accounts.
   */
  public static LayerPredictions read(ByteReader in) {
    LayerPredictions all = new LayerPredictions();
    while (in.hasMore()) {
      int before = all.size();
      Arrays.stream(Codecs.ints(in)).forEach(number -> all.adopted.set(before + number));
      all.account.addElements(before, Codecs.ints(in));
      all.item.addElements(before, Codecs.ints(in));
      all.figures.addElements(all.figures.size(), Codecs.floats(in));
      all.add(new Lift(in.varDouble(), in.varDouble(), in.varDouble()));
    }
    return all;
  }
}
