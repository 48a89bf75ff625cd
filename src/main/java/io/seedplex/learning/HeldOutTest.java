package io.seedplex.learning;

import static io.seedplex.learning.FitOutput.round;

import io.seedplex.learning.layer.FitModel;
import io.seedplex.learning.layer.LayerPredictions;
import io.seedplex.memory.MemoryBudget;
import io.seedplex.model.FitReport;
import io.seedplex.tuning.LearningTuning;
import it.unimi.dsi.fastutil.doubles.DoubleArrays;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.function.DoubleConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The test of learned strengths on items that were held out of learning. It decides whether each
 * layer has any influence and which model suits it, and scores the predictions for the report.
 */
final class HeldOutTest implements AutoCloseable {
  /**
   * The bounds of the groups into which the report sorts the predicted chances. They are about half
   * a power of ten apart.
   */
  private static final double[] CHANCE_BOUNDS = {
    0, 3e-6, 1e-5, 3e-5, 1e-4, 3e-4, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1
  };

  /**
   * A layer counts as having no influence if it caused less than this share of the adoptions that
   * followed an earlier one along its arcs.
   */
  private static final double MIN_EXPLAINED = 0.02;

  private final AdoptionLog log;
  private final HeldOutCases cases;
  private final int layers;

  /**
   * Each layer's {@link Attribution#explained} share of adoptions, when all layers are learned as
   * IC.
   */
  private final double[] explained;

  /**
   * Each person's chance to adopt unprompted. It is the mean of the chances learned under IC and
   * under LT, so that it favours neither model.
   */
  private final float[] unprompted;

  /**
   * Learns strengths under both IC and LT from the items that are not held out, and predicts the
   * held-out ones with them.
   */
  HeldOutTest(
      AdoptionLog log, LayerLearners learners, MemoryBudget memory, DoubleConsumer progress) {
    this.log = log;
    layers = learners.size();
    int items = log.items() / LearningTuning.HELD_OUT_ONE_IN;
    try (Attribution training = new Attribution(log, learners, items, memory)) {
      unprompted =
          training.fit(
              Collections.nCopies(layers, FitModel.IC), done -> progress.accept(0.4 * done));
      explained = training.explained();
      float[] underLt =
          training.fit(
              Collections.nCopies(layers, FitModel.LT), done -> progress.accept(0.4 + 0.5 * done));
      for (int person = 0; person < underLt.length; person++) {
        unprompted[person] = (unprompted[person] + underLt[person]) / 2;
      }
      cases = new HeldOutCases(log, learners, items, training, memory);
    }
  }

  @Override
  public void close() {
    cases.close();
  }

  /** See {@link FitReport.Layer#lift}. */
  @Nullable Double lift(int layer) {
    LayerPredictions.Lift lift = cases.lift(layer);
    return lift.expected() > 0 ? lift.observed() / lift.expected() : null;
  }

  FitReport.Influence influence(int layer) {
    LayerPredictions.Lift lift = cases.lift(layer);
    double margin = LearningTuning.SIGNIFICANCE * Math.sqrt(lift.variance());
    if (lift.observed()
        > Math.max(lift.expected() + margin, LearningTuning.MIN_LIFT * lift.expected())) {
      // Followers may adopt more often only because another layer reaches the same people. So the
      // layer must also be the estimated cause of enough adoptions.
      return explained[layer] < MIN_EXPLAINED
          ? FitReport.Influence.NONE
          : FitReport.Influence.FOUND;
    }
    return lift.observed() + margin < LearningTuning.NEGLIGIBLE_LIFT * lift.expected()
        ? FitReport.Influence.NONE
        : FitReport.Influence.UNCLEAR;
  }

  /**
   * Returns by how many standard errors a layer predicts better as LT than as IC, which is negative
   * if it predicts worse. The adoptions of one item are not independent, so each item counts as one
   * observation.
   */
  double leadOfLt(int layer) {
    double[] gains = cases.gainOfLt(layer, unprompted);
    double error = Math.sqrt(Arrays.stream(gains).map(gain -> gain * gain).sum());
    return error == 0 ? 0 : Arrays.stream(gains).sum() / error;
  }

  /**
   * Scores the predictions for the held-out items, with each layer under its model in {@code
   * models}. Returns null unless some of the predicted people adopted and some did not.
   */
  FitReport.@Nullable HeldOut score(List<FitModel> models) {
    long observed = cases.adopted.cardinality();
    long exposures = IntStream.range(0, cases.size()).mapToLong(cases::weight).sum();
    if (observed == 0 || observed == exposures) {
      return null;
    }
    double rate = (double) observed / exposures;
    double flat = -rate * StrictMath.log(rate) - (1 - rate) * StrictMath.log(1 - rate);
    double[] learned = cases.learnedChances(models, unprompted);
    double[] former = cases.formerChances();
    return new FitReport.HeldOut(
        cases.items,
        exposures,
        observed,
        round(flat),
        score(learned, exposures),
        score(former, exposures),
        bySize(learned, former));
  }

  private FitReport.Score score(double[] chances, long exposures) {
    double[] predicted = new double[CHANCE_BOUNDS.length];
    long[] counts = new long[CHANCE_BOUNDS.length];
    long[] observed = new long[CHANCE_BOUNDS.length];
    double logLoss = 0;
    for (int each = 0; each < chances.length; each++) {
      int found = Arrays.binarySearch(CHANCE_BOUNDS, chances[each]);
      int group = found < 0 ? -found - 2 : found;
      predicted[group] += cases.weight(each) * chances[each];
      counts[group] += cases.weight(each);
      observed[group] += cases.adopted.get(each) ? 1 : 0;
      logLoss += cases.logLoss(each, chances[each]);
    }
    List<FitReport.ChanceGroup> groups =
        IntStream.range(0, counts.length)
            .filter(i -> counts[i] > 0)
            .mapToObj(
                i ->
                    new FitReport.ChanceGroup(
                        CHANCE_BOUNDS[i],
                        CHANCE_BOUNDS[i + 1],
                        counts[i],
                        round(predicted[i]),
                        observed[i]))
            .toList();
    return new FitReport.Score(
        round(Arrays.stream(predicted).sum()),
        round(auc(chances)),
        round(logLoss / exposures),
        groups);
  }

  private double auc(double[] chances) {
    double[] adopters = cases.adopted.stream().mapToDouble(each -> chances[each]).toArray();
    double[] others =
        IntStream.range(0, chances.length)
            .filter(each -> !cases.adopted.get(each))
            .mapToDouble(each -> chances[each])
            .toArray();
    DoubleArrays.radixSort(adopters);
    DoubleArrays.radixSort(others);
    double wins = 0;
    int below = 0;
    int notAbove = 0;
    for (double chance : adopters) {
      while (below < others.length && others[below] < chance) {
        below++;
      }
      while (notAbove < others.length && others[notAbove] <= chance) {
        notAbove++;
      }
      wins += (below + notAbove) / 2.0;
    }
    return wins / adopters.length / others.length;
  }

  /**
   * Returns the predicted and the observed adoptions for groups of items of like popularity: those
   * with 1 adopter, 2 to 3, 4 to 7, and so on.
   */
  private List<FitReport.SizeGroup> bySize(double[] learned, double[] former) {
    int[] groupOf =
        IntStream.range(0, cases.items)
            .map(item -> Math.getExponent((double) log.adopters(item)))
            .toArray();
    int[] items = new int[Integer.SIZE];
    Arrays.stream(groupOf).forEach(group -> items[group]++);
    long[] observed = new long[items.length];
    double[] byLearned = new double[items.length];
    double[] byFormer = new double[items.length];
    for (int each = 0; each < cases.size(); each++) {
      int group = groupOf[cases.item.getInt(each)];
      observed[group] += cases.adopted.get(each) ? 1 : 0;
      byLearned[group] += cases.weight(each) * learned[each];
      byFormer[group] += cases.weight(each) * former[each];
    }
    return IntStream.range(0, items.length)
        .filter(i -> items[i] > 0)
        .mapToObj(
            i ->
                new FitReport.SizeGroup(
                    1 << i,
                    (2 << i) - 1,
                    items[i],
                    observed[i],
                    round(byLearned[i]),
                    round(byFormer[i])))
        .toList();
  }
}
