package io.seedplex.diffusion.arcs;

import io.seedplex.diffusion.DiffusionModel;
import io.seedplex.diffusion.LiveArcs;
import io.seedplex.diffusion.random.KeyedRandom;
import io.seedplex.execution.WorkerPool;
import io.seedplex.graph.LayerSnapshot;

/**
 * One layer's arcs with their pushes, grouped by target: those into account {@code a} are at {@code
 * first[a]} up to {@code first[a + 1]}.
 *
 * @param live the model's, or none where kept overweight has made it a threshold model
 * @param thresholds each account's fixed threshold; empty where the model has live arcs
 */
public record LayerArcs(
    DiffusionModel model,
    LiveArcs live,
    int[] first,
    int[] source,
    float[] strength,
    double[] thresholds,
    ArcStatistics statistics) {

  /** Applies the layer's direction, weights rule and model. */
  public static LayerArcs of(LayerSnapshot layer, double[] thresholds, WorkerPool workers) {
    return new ArcCompiler(layer, workers).compile(thresholds);
  }

  public int accounts() {
    return first.length - 1;
  }

  /** The sum of pushes that activates {@code account} in the world with this layer's key. */
  public double threshold(int account, long key) {
    return model.threshold(
        1 - KeyedRandom.fraction(KeyedRandom.key(key, account)),
        thresholds.length == 0 ? 0 : thresholds[account],
        first[account + 1] - first[account]);
  }
}
