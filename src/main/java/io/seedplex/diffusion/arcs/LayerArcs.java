package io.seedplex.diffusion.arcs;

import io.seedplex.diffusion.DiffusionModel;
import io.seedplex.diffusion.LiveArcs;
import io.seedplex.diffusion.random.KeyedRandom;
import io.seedplex.execution.WorkerPool;
import io.seedplex.graph.LayerSnapshot;
import java.util.BitSet;

/**
 * One layer's arcs, grouped by target. The arcs into account {@code a} are at {@code first[a]} up
 * to {@code first[a + 1]} in {@code source} and {@code push}.
 *
 * @param live how live arcs are drawn; {@code NONE} also for a layer whose overweight accounts are
 *     kept, which must be simulated with thresholds
 * @param push what {@link DiffusionModel#push} made of each arc's strength; with live arcs, this is
 *     the probability that the arc is live
 * @param thresholds each account's fixed threshold; empty if the model has live arcs
 */
public record LayerArcs(
    DiffusionModel model,
    LiveArcs live,
    int[] first,
    int[] source,
    float[] push,
    double[] thresholds,
    ArcStatistics statistics) {

  /** Applies the layer's direction, weights rule and model. */
  public static LayerArcs of(LayerSnapshot layer, double[] thresholds, WorkerPool workers) {
    return new ArcCompiler(layer, workers).compile(thresholds);
  }

  public int accounts() {
    return first.length - 1;
  }

  /**
   * Returns the sum of pushes that activates {@code account} in one simulation. {@code key} is the
   * random key of this layer in that simulation.
   */
  public double threshold(int account, long key) {
    double draw = 1 - KeyedRandom.fraction(KeyedRandom.key(key, account));
    double fixed = thresholds.length == 0 ? 0 : thresholds[account];
    return model.threshold(draw, fixed, arcsInto(account));
  }

  public int arcsInto(int account) {
    return first[account + 1] - first[account];
  }

  /** Returns the number of arcs from each account to one of {@code targets}. */
  public int[] followersAmong(BitSet targets) {
    int[] followers = new int[accounts()];
    for (int target = targets.nextSetBit(0); target >= 0; target = targets.nextSetBit(target + 1)) {
      for (int arc = first[target]; arc < first[target + 1]; arc++) {
        followers[source[arc]]++;
      }
    }
    return followers;
  }
}
