package io.seedplex.learning.layer;

import io.seedplex.execution.IndexRanges;
import io.seedplex.execution.WorkerPool;
import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.LayerFit;
import io.seedplex.model.FitReport;
import io.seedplex.tuning.LearningTuning;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/**
 * What is expected of each arc before its own tries are counted: the product of the layer's rate, a
 * factor for the arc's weight, a factor for which of its ends tends to adopt earlier, its source's
 * <em>sway</em> and its target's <em>heed</em>.
 *
 * <p>Most arcs have seen only a few tries, so this does most of the predicting. Each factor has a
 * Gamma prior with mean 1, and so becomes (prior + credit) / (prior + credit expected without it).
 * An arc's <em>credit</em> is the number of adoptions that it is thought to have caused.
 */
final class StrengthPrior {
  private static final int WEIGHT_CLASSES = 2 * LayerFit.MAX_WEIGHT_CLASS + 1;

  /** The lead of a source over a target is counted in half standard deviations, from -3 to 3. */
  private static final int LEAD_CLASSES = 12;

  private static final int CLASSES = WEIGHT_CLASSES * LEAD_CLASSES;

  /** The most threads that sum arcs by their source, since each needs sums for all accounts. */
  static final int MAX_SUMMING_THREADS = 4;

  /**
   * Sums by source are kept as whole multiples of one over this. Unlike floating-point sums, they
   * then do not depend on how the arcs are divided among threads.
   */
  private static final double FIXED_POINT = 1 << 24;

  private final Exposures exposures;
  private final EdgeTable arcs;

  private final WorkerPool workers;
  private final short[] classOf;

  /** The rate times the two factors of each class of arcs. */
  private final double[] byClass = new double[CLASSES];

  private final double[] weightFactors = new double[WEIGHT_CLASSES];
  private final double[] leadFactors = new double[LEAD_CLASSES];

  /** The mean appeal of each source's items, which is a fixed part of its sway. */
  private final float[] appeal;

  private final float[] sway;
  private final float[] swayCredit;
  private final float[] heed;
  private final float[] heedCredit;
  private double typicalRate;

  StrengthPrior(Exposures exposures, WorkerPool workers) {
    this.exposures = exposures;

    this.workers = workers;
    arcs = exposures.arcs;
    int accounts = exposures.accounts();
    appeal = new float[accounts];
    for (int account = 0; account < accounts; account++) {
      double sum = LearningTuning.APPEAL_PRIOR;
      for (int entry = exposures.from[account];
          entry < exposures.log.first()[account + 1];
          entry++) {
        sum += exposures.log.appeal()[exposures.log.item()[entry]];
      }
      appeal[account] =
          (float) (sum / (LearningTuning.APPEAL_PRIOR + exposures.adoptions(account)));
    }
    sway = appeal.clone();
    swayCredit = new float[accounts];
    heed = new float[accounts];
    heedCredit = new float[accounts];
    Arrays.fill(heed, 1);
    Arrays.fill(weightFactors, 1);
    Arrays.fill(leadFactors, 1);
    classOf = classify(new ActiveTimes(exposures));
  }

  /** Returns the strength that is expected of an arc. */
  double expected(int arc, int target) {
    return byClass[classOf[arc]] * sway[arcs.source(arc)] * heed[target];
  }

  /**
   * Returns the factor that takes one exposure's {@code share} of an adoption out of its arc's sway
   * and heed.
   */
  double without(double share, int source, int target) {
    return (1 - share / (LearningTuning.SWAY_PRIOR + swayCredit[source]))
        * (1 - share / (LearningTuning.HEED_PRIOR + heedCredit[target]));
  }

  float appeal(int account) {
    return appeal[account];
  }

  float sway(int account) {
    return sway[account];
  }

  float heed(int account) {
    return heed[account];
  }

  /** Returns the rate and the weights' factors, for arcs whose ends' lead is not known. */
  FitReport.Prior describe() {
    Map<Integer, Double> factors = new TreeMap<>();
    for (int each = 0; each < WEIGHT_CLASSES; each++) {
      if (weightFactors[each] != 1) {
        factors.put(each - LayerFit.MAX_WEIGHT_CLASS, weightFactors[each]);
      }
    }
    return new FitReport.Prior(typicalRate, factors);
  }

  /** Fits each kind of factor in turn, to every arc's credit and tries. */
  void update(float[] credit, float[] tries) {
    IndexRanges ranges = exposures.ranges;
    double[] sums = new double[2 * CLASSES];
    for (double[] part : workers.map(ranges.count(), range -> sumByClass(range, credit, tries))) {
      Arrays.setAll(sums, i -> sums[i] + part[i]);
    }
    updateClasses(Arrays.copyOf(sums, CLASSES), Arrays.copyOfRange(sums, CLASSES, sums.length));
    int threads = Math.min(MAX_SUMMING_THREADS, workers.threads());
    List<long[]> bySource = workers.map(threads, part -> sumBySource(part, threads, credit, tries));
    workers.forEach(ranges.count(), range -> updateSways(range, bySource));
    workers.forEach(ranges.count(), range -> updateHeeds(range, credit, tries));
  }

  private short[] classify(ActiveTimes times) {
    short[] classes = new short[arcs.size()];
    IndexRanges ranges = exposures.ranges;
    workers.forEach(
        ranges.count(),
        range -> {
          for (int target = ranges.from(range); target < ranges.to(range); target++) {
            for (int arc = arcs.firstInto(target); arc < arcs.firstInto(target + 1); arc++) {
              double lead = 2 * times.lead(arcs.source(arc), target) + LEAD_CLASSES / 2.0;
              int weight = LayerFit.weightClass(arcs.weight(arc)) + LayerFit.MAX_WEIGHT_CLASS;
              classes[arc] =
                  (short)
                      (weight * LEAD_CLASSES + (int) Math.max(0, Math.min(LEAD_CLASSES - 1, lead)));
            }
          }
        });
    return classes;
  }

  /** Returns the credit of each class, and then its tries weighted by sway and heed. */
  private double[] sumByClass(int range, float[] credit, float[] tries) {
    double[] sums = new double[2 * CLASSES];
    for (int target = exposures.ranges.from(range); target < exposures.ranges.to(range); target++) {
      for (int arc = arcs.firstInto(target); arc < arcs.firstInto(target + 1); arc++) {
        sums[classOf[arc]] += credit[arc];
        sums[CLASSES + classOf[arc]] += (double) tries[arc] * sway[arcs.source(arc)] * heed[target];
      }
    }
    return sums;
  }

  private void updateClasses(double[] credit, double[] tries) {
    double all = Arrays.stream(credit).sum();
    // One added try keeps the rate finite in a layer where nothing was tried.
    double rate =
        all
            / (1
                + sum(
                    c ->
                        tries[c]
                            * weightFactors[c / LEAD_CLASSES]
                            * leadFactors[c % LEAD_CLASSES]));
    updateFactors(
        leadFactors,
        c -> c % LEAD_CLASSES,
        credit,
        c -> rate * tries[c] * weightFactors[c / LEAD_CLASSES]);
    updateFactors(
        weightFactors,
        c -> c / LEAD_CLASSES,
        credit,
        c -> rate * tries[c] * leadFactors[c % LEAD_CLASSES]);
    Arrays.setAll(
        byClass, c -> rate * weightFactors[c / LEAD_CLASSES] * leadFactors[c % LEAD_CLASSES]);
    typicalRate = all / (1 + sum(c -> tries[c] * weightFactors[c / LEAD_CLASSES]));
  }

  private static double sum(IntToDoubleFunction ofClass) {
    return IntStream.range(0, CLASSES).mapToDouble(ofClass).sum();
  }

  private static void updateFactors(
      double[] factors, IntUnaryOperator factorOf, double[] credit, IntToDoubleFunction expected) {
    double[] observedSums = new double[factors.length];
    double[] expectedSums = new double[factors.length];
    for (int each = 0; each < CLASSES; each++) {
      observedSums[factorOf.applyAsInt(each)] += credit[each];
      expectedSums[factorOf.applyAsInt(each)] += expected.applyAsDouble(each);
    }
    Arrays.setAll(
        factors,
        i ->
            (LearningTuning.CLASS_PRIOR + observedSums[i])
                / (LearningTuning.CLASS_PRIOR + expectedSums[i]));
  }

  /**
   * Sums the arcs into one part of the ranges. For each source, the result has the credit, and then
   * the credit that would be expected without its sway.
   */
  private long[] sumBySource(int part, int parts, float[] credit, float[] tries) {
    IndexRanges ranges = exposures.ranges;
    long[] sums = new long[2 * exposures.accounts()];
    for (int range = part; range < ranges.count(); range += parts) {
      for (int target = ranges.from(range); target < ranges.to(range); target++) {
        double scale = FIXED_POINT * heed[target];
        for (int arc = arcs.firstInto(target); arc < arcs.firstInto(target + 1); arc++) {
          sums[2 * arcs.source(arc)] += (long) (FIXED_POINT * credit[arc]);
          sums[2 * arcs.source(arc) + 1] += (long) (scale * byClass[classOf[arc]] * tries[arc]);
        }
      }
    }
    return sums;
  }

  private void updateSways(int range, List<long[]> bySource) {
    for (int source = exposures.ranges.from(range); source < exposures.ranges.to(range); source++) {
      long observedSum = 0;
      long expectedSum = 0;
      for (long[] part : bySource) {
        observedSum += part[2 * source];
        expectedSum += part[2 * source + 1];
      }
      double observed = observedSum / FIXED_POINT;
      double expected = expectedSum / FIXED_POINT;
      swayCredit[source] = (float) observed;
      double factor =
          (LearningTuning.SWAY_PRIOR + observed)
              / (LearningTuning.SWAY_PRIOR + appeal[source] * expected);
      sway[source] = (float) (appeal[source] * factor);
    }
  }

  private void updateHeeds(int range, float[] credit, float[] tries) {
    for (int target = exposures.ranges.from(range); target < exposures.ranges.to(range); target++) {
      double observed = 0;
      double expected = 0;
      for (int arc = arcs.firstInto(target); arc < arcs.firstInto(target + 1); arc++) {
        observed += credit[arc];
        expected += byClass[classOf[arc]] * sway[arcs.source(arc)] * tries[arc];
      }
      heedCredit[target] = (float) observed;
      heed[target] =
          (float) ((LearningTuning.HEED_PRIOR + observed) / (LearningTuning.HEED_PRIOR + expected));
    }
  }
}
