package io.seedplex.diffusion.arcs;

import io.seedplex.diffusion.DiffusionModel;
import io.seedplex.diffusion.LiveArcs;
import io.seedplex.diffusion.random.KeyedRandom;
import io.seedplex.execution.WorkerPool;
import io.seedplex.graph.LayerSnapshot;
import java.util.BitSet;

/**
 * One layer's arcs, along which influence flows, grouped by target. The arcs into account {@code a}
 * are at {@code first[a]} up to {@code first[a + 1]} in {@code source} and {@code push}.
 *
 * @param live how the live arcs, those that carry one cascade, are drawn; {@code NONE} also if
 *     incoming strengths sum above 1 under {@code overweight: keep}, as the layer must then be
 *     simulated
 * @param push the influence that each arc carries, from {@link DiffusionModel#push}; with live
 *     arcs, this is the probability that the arc is live
 * @param thresholds each account's fixed threshold; empty if the model has live arcs
 * @param firstWithConverted {@code first} as it was before {@link #without} removed the arcs of
 *     converted accounts
 */
public record LayerArcs(
    DiffusionModel model,
    LiveArcs live,
    int[] first,
    int[] source,
    float[] push,
    double[] thresholds,
    int[] firstWithConverted,
    ArcStatistics statistics) {

  /** Turns a layer's stored edges into arcs, by its direction, weights rule and model. */
  public static LayerArcs of(LayerSnapshot layer, double[] thresholds, WorkerPool workers) {
    return new ArcCompiler(layer, workers).compile(thresholds);
  }

  /**
   * Returns these arcs without those that touch a {@code converted} account, whose person has
   * adopted already. The other arcs keep their strengths, and the majority model still counts the
   * removed arcs. The arrays are reused, so this object must not be used again.
   */
  public LayerArcs without(BitSet converted) {
    if (converted.isEmpty()) {
      return this;
    }
    int[] kept = new int[first.length];
    int[] followers = statistics.followers();
    for (int target = 0, next = 0; target < accounts(); kept[++target] = next) {
      for (int arc = first[target]; arc < first[target + 1]; arc++) {
        if (converted.get(target) || converted.get(source[arc])) {
          followers[source[arc]]--;
        } else {
          source[next] = source[arc];
          push[next++] = push[arc];
        }
      }
    }
    return new LayerArcs(model, live, kept, source, push, thresholds, first, statistics);
  }

  public int accounts() {
    return first.length - 1;
  }

  /**
   * Returns the influence that {@code account} must receive to activate in one simulation. {@code
   * key} is the random key of this layer in that simulation.
   */
  public double threshold(int account, long key) {
    double draw = 1 - KeyedRandom.fraction(KeyedRandom.key(key, account));
    double fixed = thresholds.length == 0 ? 0 : thresholds[account];
    return model.threshold(
        draw, fixed, firstWithConverted[account + 1] - firstWithConverted[account]);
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
