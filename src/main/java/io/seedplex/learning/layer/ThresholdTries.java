package io.seedplex.learning.layer;

import io.seedplex.execution.ObjectPool;
import io.seedplex.execution.WorkerPool;
import io.seedplex.graph.EdgeTable;
import io.seedplex.tuning.LearningTuning;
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
  private final Exposures exposures;
  private final AccountLog log;
  private final WorkerPool workers;
  private final float[] factors;
  private final ObjectPool<Scratch> scratch;

  /** One thread's entry and summed strengths for each item, for the target at hand. */
  private record Scratch(int[] marks, float[] sums) {}

  ThresholdTries(Exposures exposures, WorkerPool workers) {
    this.exposures = exposures;
    this.workers = workers;
    log = exposures.log;
    factors = new float[exposures.arcs.size()];
    Arrays.fill(factors, 1);
    scratch = new ObjectPool<>(() -> new Scratch(log.newMarks(), new float[log.items()]));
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
            update(target, strengths, credit, entry -> explained[entry - base], own);
          }
          return range;
        });
  }

  private void update(
      int target,
      float[] strengths,
      float[] credit,
      IntToDoubleFunction explained,
      Scratch scratch) {
    EdgeTable arcs = exposures.arcs;
    int[] items = log.item();
    log.mark(target, scratch.marks);
    addStrengths(target, strengths, 1, scratch);
    for (int arc = arcs.firstInto(target); arc < arcs.firstInto(target + 1); arc++) {
      int source = arcs.source(arc);
      double failures = 0;
      for (int entry = exposures.from[source]; entry < log.first()[source + 1]; entry++) {
        int own = scratch.marks[items[entry]];
        if (log.exposes(entry, own)) {
          double unexplained =
              own == AccountLog.NOT_ADOPTED ? 1 : Math.max(0, 1 - explained.applyAsDouble(own));
          failures +=
              unexplained / (1 - Math.min(LearningTuning.MAX_STRENGTH, scratch.sums[items[entry]]));
        }
      }
      int count = exposures.adoptions(source) - exposures.preempted[arc];
      if (count > 0) {
        // Going half of the way keeps strong arcs that share a target from oscillating.
        factors[arc] =
            (float)
                Math.sqrt(factors[arc] * (credit[arc] + (1 - strengths[arc]) * failures) / count);
      }
    }
    addStrengths(target, strengths, 0, scratch);
    log.unmark(target, scratch.marks);
  }

  /**
   * Sums the strengths of a target's exposures by item, or clears the sums if {@code keep} is 0.
   */
  private void addStrengths(int target, float[] strengths, int keep, Scratch scratch) {
    EdgeTable arcs = exposures.arcs;
    int[] items = log.item();
    for (int arc = arcs.firstInto(target); arc < arcs.firstInto(target + 1); arc++) {
      int source = arcs.source(arc);
      for (int entry = exposures.from[source]; entry < log.first()[source + 1]; entry++) {
        if (log.exposes(entry, scratch.marks[items[entry]])) {
          scratch.sums[items[entry]] = keep * (scratch.sums[items[entry]] + strengths[arc]);
        }
      }
    }
  }
}
