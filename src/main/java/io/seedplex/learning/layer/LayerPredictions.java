package io.seedplex.learning.layer;

import io.seedplex.bytes.ByteReader;
import io.seedplex.bytes.ByteWriter;
import io.seedplex.seeding.distributed.Codecs;
import it.unimi.dsi.fastutil.floats.FloatArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;

/**
 * One layer's predictions for the items that were held out of learning. A <em>case</em> is an
 * account and an item to which it was <em>exposed</em>: the source of an arc to the account adopted
 * the item first. The lists have an element for each case.
 */
public final class LayerPredictions {
  public final IntArrayList account = new IntArrayList();
  public final IntArrayList item = new IntArrayList();
  public final BitSet adopted = new BitSet();
  private final FloatArrayList figures = new FloatArrayList();

  /**
   * The summed strengths of the arcs along which one adoption of a held-out item followed another.
   */
  private double observed;

  /**
   * What {@link #observed} would be without influence, if people adopted only in proportion to how
   * active they are.
   */
  private double expected;

  private double variance;

  /** The numbers that are predicted for each pair of an account and a held-out item. */
  public enum Figure {
    /**
     * The chance under IC that none of the earlier adopters ever makes the account adopt. The next
     * two are the same under LT, and under the layer's settings before learning.
     */
    MISSED_BY_IC,
    MISSED_BY_LT,
    MISSED_BY_FORMER,
    /**
     * The chance under IC that no earlier adopter has made the account adopt by the time at which
     * it did adopt, or ever if it did not.
     */
    SURVIVAL_IC,
    SURVIVAL_LT,
    /**
     * The probability density under IC, per millisecond, that an earlier adopter makes the account
     * adopt at just the time at which it did.
     */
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

  public Lift lift() {
    return new Lift(observed, expected, variance);
  }

  /**
   * The evidence for influence in a layer. The <em>lift</em> is {@code observed} over {@code
   * expected}.
   *
   * @param observed the summed strengths of the arcs along which one adoption followed another
   * @param expected what that sum would be without influence
   * @param variance an estimate of the variance of that sum
   */
  public record Lift(double observed, double expected, double variance) {}

  /**
   * Adds the prediction for one account and item. {@code values} has one for each {@link Figure}.
   */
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
   * Reads a response to {@link LearningRequest#PREDICT}, and joins the predictions that it holds
   * for each range of accounts.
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
