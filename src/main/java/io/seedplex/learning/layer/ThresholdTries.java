package io.seedplex.learning.layer;

import io.seedplex.execution.ObjectPool;
import io.seedplex.execution.WorkerPool;
import io.seedplex.graph.EdgeTable;
import io.seedplex.tuning.LearningTuning;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;

/**
 * The factor by which each arc's tries count under LT, where arcs into one account are not
 * independent.
 *
 * <p>If strengths that sum to W did not make somebody adopt, the failure counts against an arc of
 * strength w as (1 - w) / (1 - W) tries, which is 1 when the arc was alone. An adoption through
 * another arc of the layer is no failure. Unlike IC, this needs a scan of every exposure.
 */
final class ThresholdTries {
  /**
   * A target is not scanned if its exposures to an item sum to less than this strength on average,
   * because the factors of its arcs would then stay close to 1.
   */
  private static final double WEAK_SUM = 0.02;

  private final Exposures exposures;
  private final AccountLog log;
  private final WorkerPool workers;
  private final float[] factors;
  private final ObjectPool<Scratch> scratch;

  /**
   * One thread's working arrays for the target at hand.
   *
   * @param sums the summed strengths of the exposures to each item
   * @param items the item of each exposure, arc after arc
   */
  private record Scratch(int[] marks, float[] sums, IntArrayList items) {}

  ThresholdTries(Exposures exposures, WorkerPool workers) {
    this.exposures = exposures;
    this.workers = workers;
    log = exposures.log;
    factors = new float[exposures.arcs.size()];
    Arrays.fill(factors, 1);
    scratch =
        new ObjectPool<>(
            () -> new Scratch(log.newMarks(), new float[log.items()], new IntArrayList()));
  }

  float factor(int arc) {
    return factors[arc];
  }

  /** {@code shares} has, for each block, the share of its adoption that each exposure earned. */
  void update(float[] strengths, float[] credit, float[][] shares) {
    workers.map(
        shares.length,
        scratch,
        (own, range) -> {
          Exposures.Block block = exposures.blocks.get(range);
          int base = log.first()[exposures.ranges.from(range)];
          float[] explained = new float[log.first()[exposures.ranges.to(range)] - base];
          for (int i = 0; i < shares[range].length; i++) {
            explained[block.exposed()[block.slot()[i]] - base] += shares[range][i];
          }
          for (int target = exposures.ranges.from(range);
              target < exposures.ranges.to(range);
              target++) {
            workers.checkCancelled();
            if (!isWeaklyExposed(target, strengths)) {
              update(target, strengths, credit, entry -> explained[entry - base], own);
            }
          }
          return range;
        });
  }

  private boolean isWeaklyExposed(int target, float[] strengths) {
    EdgeTable arcs = exposures.arcs;
    double sum = 0;
    for (int arc = arcs.firstInto(target); arc < arcs.firstInto(target + 1); arc++) {
      sum += (double) strengths[arc] * exposures.tries(arc);
    }
    return sum <= WEAK_SUM * exposures.exposedItems[target];
  }

  private void update(
      int target,
      float[] strengths,
      float[] credit,
      IntToDoubleFunction explained,
      Scratch scratch) {
    EdgeTable arcs = exposures.arcs;
    log.mark(target, scratch.marks);
    listExposures(target, strengths, scratch);
    int[] items = scratch.items.elements();

    int next = 0;
    for (int arc = arcs.firstInto(target); arc < arcs.firstInto(target + 1); arc++) {
      int count = exposures.tries(arc);
      double failures = 0;
      for (int end = next + count; next < end; next++) {
        int own = scratch.marks[items[next]];
        double unexplained =
            own == AccountLog.NOT_ADOPTED ? 1 : Math.max(0, 1 - explained.applyAsDouble(own));

        failures +=
            unexplained / (1 - Math.min(LearningTuning.MAX_STRENGTH, scratch.sums[items[next]]));
      }

      if (count > 0) {
        // Going half of the way keeps strong arcs that share a target from oscillating.
        factors[arc] =
            (float)
                Math.sqrt(factors[arc] * (credit[arc] + (1 - strengths[arc]) * failures) / count);
      }
    }
    for (int i = 0; i < next; i++) {
      scratch.sums[items[i]] = 0;
    }

    log.unmark(target, scratch.marks);
  }

  private void listExposures(int target, float[] strengths, Scratch scratch) {
    EdgeTable arcs = exposures.arcs;
    int[] items = log.item();
    scratch.items.clear();
    for (int arc = arcs.firstInto(target); arc < arcs.firstInto(target + 1); arc++) {
      int source = arcs.source(arc);
      for (int entry = exposures.from[source], end = log.first()[source + 1];
          entry < end;
          entry++) {
        if (log.exposes(entry, scratch.marks[items[entry]])) {
          scratch.items.add(items[entry]);
          scratch.sums[items[entry]] += strengths[arc];
        }
      }
    }
  }
}
