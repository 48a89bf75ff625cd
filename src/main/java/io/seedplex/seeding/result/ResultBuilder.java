package io.seedplex.seeding.result;

import io.seedplex.graph.LayerSummary;
import io.seedplex.model.AccountId;
import io.seedplex.model.Result;
import io.seedplex.seeding.algorithm.SeedSelection;
import io.seedplex.seeding.constraints.Constraints;
import io.seedplex.seeding.constraints.SeedSetBuilder;
import io.seedplex.seeding.greedy.rrset.RrSetSolver;
import io.seedplex.seeding.job.JobContext;
import io.seedplex.seeding.job.LayerWarnings;
import io.seedplex.seeding.reach.CascadeEvaluation;
import io.seedplex.seeding.reach.ReachEstimate;
import io.seedplex.seeding.reach.ReachEstimator;
import io.seedplex.seeding.reach.Rounding;
import io.seedplex.seeding.reach.SeedEvaluation;
import io.seedplex.seeding.reach.TailBounds;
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
public final class ResultBuilder {
  private static final int MOST_ROUNDS = 1000;

  /** An interval wider than this share of the reach on each side earns a warning. */
  private static final double WIDE = 0.03;

  private final JobContext job;
  private final Constraints constraints;
  private final int[] seeds;
  private final SeedEvaluation evaluation;
  private final Rounding rounding;

  private ResultBuilder(
      JobContext job, Constraints constraints, int[] seeds, SeedEvaluation evaluation) {
    this.job = job;
    this.constraints = constraints;
    this.seeds = seeds;
    this.evaluation = evaluation;
    rounding = new Rounding(evaluation.mean());
  }

  /** On chosen seeds, by whichever samples are the quicker. Sets would cost owners many bytes. */
  public static ResultBuilder forChosenSeeds(JobContext job, Constraints constraints, int[] seeds) {
    ReachEstimator estimator = estimator(job, constraints, 0.8);
    SeedEvaluation evaluation =
        job.fitsOneInstance()
            ? SeedEvaluation.quickest(estimator, seeds)
            : CascadeEvaluation.of(estimator, seeds, null);
    return new ResultBuilder(job, constraints, seeds, evaluation).warnIfWide();
  }

  /** On given seeds, always by cascades. {@code worlds} is null for the usual precision. */
  public static ResultBuilder forGivenSeeds(
      JobContext job, Constraints constraints, int[] seeds, @Nullable Integer worlds) {
    ResultBuilder builder =
        new ResultBuilder(
            job,
            constraints,
            seeds,
            CascadeEvaluation.of(estimator(job, constraints, 0.1), seeds, worlds));
    return worlds == null ? builder.warnIfWide() : builder;
  }

  private static ReachEstimator estimator(JobContext job, Constraints constraints, double done) {
    ReachEstimator estimator = job.reachEstimator(constraints, "verdict");
    job.report("estimating reach", done);
    return estimator;
  }

  private ResultBuilder warnIfWide() {
    if (evaluation.margin() > WIDE * Math.max(1, evaluation.mean())) {
      job.warn("cascades vary so much in size that the reach is less precise than usual");
    }
    return this;
  }

  public List<Result.Seed> seeds() {
    List<Double> gains = rounding.parts(evaluation.gains(), seeds.length);
    List<List<AccountId>> ids = job.graph().people().idsOf(seeds);
    return IntStream.range(0, seeds.length)
        .mapToObj(i -> new Result.Seed(i + 1, gains.get(i), ids.get(i)))
        .toList();
  }

  public Result.Reach reach() {
    double mean = evaluation.mean();
    long certain = Arrays.stream(seeds).filter(constraints.audience()::get).count();
    return new Result.Reach(
        rounding.round(mean),
        rounding.round(Math.max((double) certain, mean - evaluation.margin())),
        rounding.round(Math.min(constraints.audience().cardinality(), mean + evaluation.margin())),
        ReachEstimate.CONFIDENCE,
        Result.Basis.MULTIPLEX);
  }

  public List<Result.LayerReach> layers() {
    List<LayerSummary> layers = job.graph().summaries();
    long[] overlapping = new long[layers.size()];
    job.graph().people().overlapping().stream()
        .forEach(person -> job.graph().accountIndex().countLayers(person, overlapping));
    double[] reach = evaluation.layers();
    long[] seeded = new long[layers.size()];
    Arrays.stream(seeds).forEach(person -> job.graph().accountIndex().countLayers(person, seeded));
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
                    rounding.round(reach[i])))
        .toList();
  }

  /** Null, with a warning, where there is no upper bound on the best reach. */
  public Result.@Nullable Guarantee guarantee(SeedSelection selection) {
    Optional<String> obstacle =
        LayerWarnings.whyNoGuarantee(job.graph(), job.sampler().statistics());
    if (obstacle.isEmpty() && !constraints.leavesChoice()) {
      return new Result.Guarantee(1, TailBounds.CONFIDENCE);
    }
    double upper = obstacle.isPresent() ? Double.POSITIVE_INFINITY : upper(selection.upper());
    if (upper == Double.POSITIVE_INFINITY) {
      job.warn(
          "there is no guarantee, as "
              + obstacle.orElse("this run gives no upper bound on the best possible reach"));
      return null;
    }
    double lower = Math.max(selection.lower(), evaluation.lower());
    double most = Math.min(upper, constraints.audience().cardinality());
    return new Result.Guarantee(
        lower >= most ? 1 : Rounding.ratio(lower / most), TailBounds.CONFIDENCE);
  }

  /** The comparisons are rougher than the reach. */
  public Result.Explanation explanation(boolean withRounds) {
    job.report("explaining the result", 0.95);
    double crossing = job.graph().people().overlapping().isEmpty() ? 0 : evaluation.crossing();
    int[] popular =
        new SeedSetBuilder(constraints)
            .topUp(seeds.length - constraints.included().length, job.sampler().followers())
            .people();
    return new Result.Explanation(
        rounding.round(crossing),
        rounding.round(evaluation.reachOf(constraints.seeds(popular))),
        constraints.hasBudget() ? Arrays.stream(seeds).mapToDouble(constraints::cost).sum() : null,
        withRounds && evaluation instanceof CascadeEvaluation cascades
            ? parts(cascades.rounds())
            : null);
  }

  private List<Double> parts(double[] rounds) {
    return rounding.parts(rounds, Math.min(rounds.length, MOST_ROUNDS));
  }

  private double upper(@Nullable DoubleSupplier known) {
    if (known != null) {
      return known.getAsDouble();
    }
    return job.sampler().traits().reversible()
        ? RrSetSolver.upperBound(
            job.solverInput(constraints, null, "bounding the best reach", 0.95))
        : Double.POSITIVE_INFINITY;
  }
}
