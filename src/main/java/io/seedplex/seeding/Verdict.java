package io.seedplex.seeding;

import io.seedplex.graph.LayerSummary;
import io.seedplex.model.AccountId;
import io.seedplex.model.Result;
import io.seedplex.seeding.choice.Appraisal;
import io.seedplex.seeding.choice.Basket;
import io.seedplex.seeding.choice.Bounds;
import io.seedplex.seeding.choice.CascadeAppraisal;
import io.seedplex.seeding.choice.Estimate;
import io.seedplex.seeding.choice.Goal;
import io.seedplex.seeding.choice.Judge;
import io.seedplex.seeding.choice.SketchGreedy;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Judges the final seeds on samples that had no part in choosing them, and puts that in a result's
 * terms.
 */
final class Verdict {
  private static final int MOST_ROUNDS = 1000;

  /** An interval wider than this share of the reach on each side earns a warning. */
  private static final double WIDE = 0.03;

  private final Job job;
  private final Goal goal;
  private final int[] seeds;
  private final Appraisal appraisal;
  private final Figures figures;

  private Verdict(Job job, Goal goal, int[] seeds, Appraisal appraisal) {
    this.job = job;
    this.goal = goal;
    this.seeds = seeds;
    this.appraisal = appraisal;
    figures = new Figures(appraisal.mean());
  }

  /** On chosen seeds, by whichever samples are the quicker. Sets would cost owners many bytes. */
  static Verdict onChosen(Job job, Goal goal, int[] seeds) {
    Judge judge = judge(job, goal, 0.8);
    Appraisal appraisal =
        job.fits() ? Appraisal.quickest(judge, seeds) : CascadeAppraisal.of(judge, seeds, null);
    return new Verdict(job, goal, seeds, appraisal).warnIfWide();
  }

  /** On given seeds, always by cascades. {@code worlds} is null for the usual precision. */
  static Verdict onGiven(Job job, Goal goal, int[] seeds, @Nullable Integer worlds) {
    Verdict verdict =
        new Verdict(job, goal, seeds, CascadeAppraisal.of(judge(job, goal, 0.1), seeds, worlds));
    return worlds == null ? verdict.warnIfWide() : verdict;
  }

  private static Judge judge(Job job, Goal goal, double done) {
    Judge judge = job.judge(goal, "verdict");
    job.report("estimating reach", done);
    return judge;
  }

  private Verdict warnIfWide() {
    if (appraisal.margin() > WIDE * Math.max(1, appraisal.mean())) {
      job.warn("cascades vary so much in size that the reach is less precise than usual");
    }
    return this;
  }

  List<Result.Seed> seeds() {
    List<Double> gains = figures.parts(appraisal.gains(), seeds.length);
    List<List<AccountId>> ids = job.scene().people().idsOf(seeds);
    return IntStream.range(0, seeds.length)
        .mapToObj(i -> new Result.Seed(i + 1, gains.get(i), ids.get(i)))
        .toList();
  }

  Result.Reach reach() {
    double mean = appraisal.mean();
    long certain = Arrays.stream(seeds).filter(goal.audience()::get).count();
    return new Result.Reach(
        figures.round(mean),
        figures.round(Math.max((double) certain, mean - appraisal.margin())),
        figures.round(Math.min(goal.audience().cardinality(), mean + appraisal.margin())),
        Estimate.CONFIDENCE,
        Result.Basis.MULTIPLEX);
  }

  List<Result.LayerReach> layers() {
    List<LayerSummary> layers = job.scene().summaries();
    long[] overlapping = new long[layers.size()];
    job.scene().people().overlapping().stream()
        .forEach(person -> job.scene().places().countLayers(person, overlapping));
    double[] reach = appraisal.layers();
    long[] seeded = new long[layers.size()];
    Arrays.stream(seeds).forEach(person -> job.scene().places().countLayers(person, seeded));
    return IntStream.range(0, layers.size())
        .mapToObj(
            i ->
                new Result.LayerReach(
                    layers.get(i).name(),
                    layers.get(i).definition().model(),
                    layers.get(i).accounts(),
                    (int) overlapping[i],
                    layers.get(i).edges(),
                    (int) seeded[i],
                    figures.round(reach[i])))
        .toList();
  }

  /** Null, with a warning, where there is no upper bound on the best reach. */
  Result.@Nullable Guarantee guarantee(Selection selection) {
    Optional<String> obstacle = Findings.obstacle(job.scene(), job.whole().facts());
    if (obstacle.isEmpty() && !goal.leavesChoice()) {
      return new Result.Guarantee(1, Bounds.CONFIDENCE);
    }
    double upper = obstacle.isPresent() ? Double.POSITIVE_INFINITY : upper(selection.upper());
    if (upper == Double.POSITIVE_INFINITY) {
      job.warn(
          "there is no guarantee, as "
              + obstacle.orElse("this run gives no upper bound on the best possible reach"));
      return null;
    }
    double lower = Math.max(selection.lower(), appraisal.lower());
    double most = Math.min(upper, goal.audience().cardinality());
    return new Result.Guarantee(lower >= most ? 1 : Figures.ratio(lower / most), Bounds.CONFIDENCE);
  }

  /** The comparisons are rougher than the reach. */
  Result.Explanation explanation(boolean withRounds) {
    job.report("explaining the result", 0.95);
    double crossing = job.scene().people().overlapping().isEmpty() ? 0 : appraisal.crossing();
    int[] popular =
        new Basket(goal)
            .topUp(seeds.length - goal.forced().length, job.whole().followers())
            .people();
    return new Result.Explanation(
        figures.round(crossing),
        figures.round(appraisal.reachOf(goal.seeds(popular))),
        goal.isPriced() ? Arrays.stream(seeds).mapToDouble(goal::cost).sum() : null,
        withRounds && appraisal instanceof CascadeAppraisal cascades
            ? parts(cascades.rounds())
            : null);
  }

  private List<Double> parts(double[] rounds) {
    return figures.parts(rounds, Math.min(rounds.length, MOST_ROUNDS));
  }

  private double upper(@Nullable DoubleSupplier known) {
    if (known != null) {
      return known.getAsDouble();
    }
    return job.whole().traits().reversible()
        ? SketchGreedy.upperBound(job.search(goal, null, "bounding the best reach", 0.95))
        : Double.POSITIVE_INFINITY;
  }
}
