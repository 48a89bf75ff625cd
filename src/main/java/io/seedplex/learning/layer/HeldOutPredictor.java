package io.seedplex.learning.layer;

import io.seedplex.bytes.ByteReader;
import io.seedplex.execution.ObjectPool;
import io.seedplex.execution.WorkerPool;
import io.seedplex.seeding.distributed.Codecs;
import io.seedplex.tuning.LearningTuning;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The scan of one layer's exposures to the held-out items, which makes its {@link
 * LayerPredictions}.
 *
 * <p>Every case that ended in an adoption is kept. Of the others, only those are kept whose item
 * and person pass a test that is the same in every layer, so that the leader can join the layers'
 * cases.
 */
final class HeldOutPredictor {
  private final Exposures exposures;
  private final AccountLog log;
  private final Strengths strengths;
  private final int items;

  /** A case is sampled if its item plus its account's salt has none of these bits. */
  private final int sampleMask;

  private final int[] salt;

  /** Each account's share of all adoptions of the other items. */
  private final float[] activity;

  /**
   * For each held-out entry, the later adoptions of its item, each over the activity still open to
   * it.
   */
  private final float[] laterAdoptions;

  /** Each arc's strength as learned for IC and for LT, and under the layer's former settings. */
  record Strengths(float[] ic, float[] lt, float[] former, boolean formerIsLt, Delays delays) {}

  /** {@code exposures} are those of the items that are not held out. */
  HeldOutPredictor(ByteReader request, Exposures exposures, Strengths strengths) {
    this.exposures = exposures;
    this.strengths = strengths;
    log = exposures.log;
    items = request.varInt();
    sampleMask = request.varInt();
    salt = Codecs.ints(request);
    activity = Codecs.floats(request);
    float[] later = Codecs.floats(request);
    laterAdoptions = new float[log.item().length];
    for (int account = 0, next = 0; account < salt.length; account++) {
      int count = exposures.from[account] - log.first()[account];
      System.arraycopy(later, next, laterAdoptions, log.first()[account], count);
      next += count;
    }
  }

  List<LayerPredictions> predict(WorkerPool workers) {
    return workers.map(
        exposures.ranges.count(), new ObjectPool<>(() -> new Scan(workers)), Scan::predict);
  }

  /** The work of one thread. */
  private final class Scan {
    private final WorkerPool workers;
    private final int[] marks = log.newMarks();

    /** The case of each item for the target at hand, or null. */
    private final @Nullable Case[] caseOf = new Case[items];

    private final List<Case> cases = new ArrayList<>();
    private double expected;
    private double expectedSquares;

    Scan(WorkerPool workers) {
      this.workers = workers;
    }

    LayerPredictions predict(int range) {
      LayerPredictions predictions = new LayerPredictions();
      double observed = 0;
      double observedSquares = 0;
      expected = 0;
      expectedSquares = 0;
      for (int target = exposures.ranges.from(range);
          target < exposures.ranges.to(range);
          target++) {
        workers.checkCancelled();
        log.mark(target, marks);
        for (int arc = exposures.arcs.firstInto(target);
            arc < exposures.arcs.firstInto(target + 1);
            arc++) {
          scan(arc, target);
        }
        for (Case each : cases) {
          caseOf[each.item] = null;
          boolean adopts = marks[each.item] != AccountLog.NOT_ADOPTED;
          predictions.add(target, each.item, adopts, each.figures());
          observed += adopts ? each.sumOfIc : 0;
          observedSquares += adopts ? each.sumOfIc * each.sumOfIc : 0;
        }
        cases.clear();
        log.unmark(target, marks);
      }
      predictions.add(
          new LayerPredictions.Lift(
              observed, expected, Math.max(observedSquares, expectedSquares)));
      return predictions;
    }

    private void scan(int arc, int target) {
      int source = exposures.arcs.source(arc);
      double openAdoptions = 0;
      for (int entry = log.first()[source]; entry < exposures.from[source]; entry++) {
        int item = log.item()[entry];
        int own = marks[item];
        if (own == AccountLog.NOT_ADOPTED) {
          openAdoptions += laterAdoptions[entry];
          if (((item + salt[target]) & sampleMask) == 0) {
            caseOf(item).add(arc, 1, 0);
          }
        } else if (log.exposes(entry, own)) {
          openAdoptions += laterAdoptions[entry] - laterAdoptions[own];
          int bin = Delays.binOf(log.time()[own] - log.time()[entry]);
          caseOf(item).add(arc, strengths.delays.elapsed(bin), strengths.delays.density(bin));
        }
      }
      double sum = strengths.ic[arc] * activity[target] * openAdoptions;
      expected += sum;
      expectedSquares += sum * strengths.ic[arc];
    }

    private Case caseOf(int item) {
      Case found = caseOf[item];
      if (found == null) {
        found = new Case(item);
        caseOf[item] = found;
        cases.add(found);
      }
      return found;
    }
  }

  /** The sums and products over the exposures of one case. */
  private final class Case {
    final int item;
    double sumOfIc;
    private double missedByIc = 1;
    private double missedByLt = 1;
    private double missedByFormer = 1;
    private double survivalIc = 1;
    private double survivalLt = 1;
    private double hazardIc;
    private double densityLt;

    Case(int item) {
      this.item = item;
    }

    /** Adds an exposure, with the share of delays that had elapsed and their density by then. */
    void add(int arc, double elapsed, double density) {
      double ic = strengths.ic[arc];
      double lt = strengths.lt[arc];
      sumOfIc += ic;
      missedByIc *= 1 - ic;
      missedByLt -= lt;
      missedByFormer -= strengths.former[arc] * (strengths.formerIsLt ? 1 : missedByFormer);
      survivalIc *= 1 - ic * elapsed;
      survivalLt -= lt * elapsed;
      hazardIc += ic * density / (1 - ic * elapsed);
      densityLt += lt * density;
    }

    /** Returns a value for each {@link LayerPredictions.Figure}. */
    float[] figures() {
      double least = 1 - LearningTuning.MAX_STRENGTH;
      return new float[] {
        (float) missedByIc,
        (float) Math.max(0, missedByLt),
        (float) Math.max(0, missedByFormer),
        (float) survivalIc,
        (float) Math.max(least, survivalLt),
        (float) (hazardIc * survivalIc),
        (float) densityLt
      };
    }
  }
}
