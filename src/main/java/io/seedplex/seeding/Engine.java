package io.seedplex.seeding;

import io.seedplex.execution.JobResources;
import io.seedplex.graph.Fingerprint;
import io.seedplex.graph.Layer;
import io.seedplex.graph.LayerSummary;
import io.seedplex.graph.Multiplex;
import io.seedplex.graph.People;
import io.seedplex.model.Command;
import io.seedplex.model.InputException;
import io.seedplex.model.Limits;
import io.seedplex.model.Result;
import io.seedplex.model.Version;
import io.seedplex.seeding.algorithm.SeedSelection;
import io.seedplex.seeding.algorithm.SeedSelector;
import io.seedplex.seeding.constraints.Constraints;
import io.seedplex.seeding.distributed.LayerSource;
import io.seedplex.seeding.distributed.LocalLayer;
import io.seedplex.seeding.greedy.registry.Solvers;
import io.seedplex.seeding.job.ConstraintResolver;
import io.seedplex.seeding.job.JobContext;
import io.seedplex.seeding.job.JobGraph;
import io.seedplex.seeding.job.Problem;
import io.seedplex.seeding.result.JobStopwatch;
import io.seedplex.seeding.result.PreviousSeeds;
import io.seedplex.seeding.result.ResultBuilder;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Answers commands. {@code solve} and the service both call it, so they cannot disagree.
 *
 * <p>Methods throw {@link InputException} where the command cannot be run on the graph, and {@link
 * CancellationException} once the job is cancelled.
 */
public final class Engine {
  private final long isfMaxEdges;
  private final Clock clock;

  /** {@code isfMaxEdges} is the most stored edges that may be gathered on one instance. */
  public Engine(long isfMaxEdges, Clock clock) {
    this.isfMaxEdges = isfMaxEdges;
    this.clock = clock;
  }

  /**
   * Refuses a command that could run on no graph, before a job is made of it.
   *
   * @throws InputException if {@code layerAlgorithm} is unknown or contradicts {@code estimator}
   */
  public static void check(Command command) {
    Solvers.select(command.layerAlgorithm(), command.estimator(), true);
  }

  /** The problem of running a command on a multiplex that is all in this process. */
  public Problem problem(
      Multiplex multiplex, Command command, Problem.Previous previous, JobResources resources) {
    long start = System.nanoTime();
    Instant asOf = command.asOf() == null ? clock.instant() : command.asOf();
    List<Layer> layers = multiplex.layers();
    List<LayerSource> sources =
        resources
            .workers()
            .map(
                layers.size(),
                i -> {
                  Layer layer = layers.get(i);
                  return new LocalLayer(
                      layer.snapshot(command.overridesFor(layer.name()), asOf), resources);
                });
    Duration taken = Duration.ofNanos(System.nanoTime() - start);
    return new Problem(command, sources, multiplex.identities(), previous, taken);
  }

  /** Chooses seeds. */
  public Result solve(Problem problem, JobResources resources) {
    Command command = problem.command();
    check(command);
    JobStopwatch watch = new JobStopwatch(problem.snapshotTime());
    try (JobContext job = new JobContext(JobGraph.of(problem), resources, isfMaxEdges)) {
      Constraints constraints = new ConstraintResolver(job.graph(), job::warn).toSolve();
      PreviousSeeds history = new PreviousSeeds(problem.previous(), job.graph().people());
      SeedSelector strategies = new SeedSelector(job, constraints);
      strategies.prepare();
      watch.endSnapshot();

      SeedSelection selection = strategies.select(history.survivors());
      int[] seeds = constraints.seeds(selection.chosen());
      watch.endSelection();

      warnOfFewer(job, seeds.length);
      warnOfUnpriced(job, seeds);
      return result(
          problem, job, ResultBuilder.forChosenSeeds(job, constraints, seeds), selection, watch);
    }
  }

  /**
   * Estimates the reach of the people in the command's {@code include}, ranked in its order. With
   * one {@code randomSeed}, any people meet the same worlds; {@code simulations} fixes how many.
   */
  public Result evaluate(Problem problem, JobResources resources) {
    JobStopwatch watch = new JobStopwatch(problem.snapshotTime());
    try (JobContext job = new JobContext(JobGraph.of(problem), resources, isfMaxEdges)) {
      ConstraintResolver goals = new ConstraintResolver(job.graph(), job::warn);
      int[] seeds = goals.included();
      if (seeds.length == 0) {
        throw new InputException("there is nobody to evaluate: name the seeds in include");
      }
      Constraints constraints = goals.toEvaluate(seeds.length);
      job.sampler();
      watch.endSnapshot();
      watch.endSelection();
      ResultBuilder builder =
          ResultBuilder.forGivenSeeds(job, constraints, seeds, problem.command().simulations());
      return result(problem, job, builder, null, watch);
    }
  }

  private static void warnOfFewer(JobContext job, int seeds) {
    Integer wanted = job.command().seedCount();
    if (wanted != null && seeds < wanted) {
      job.warn("only %d of the %d seeds could be chosen".formatted(seeds, wanted));
    } else if (seeds == 0) {
      job.warn("nobody who may be seeded within maxCost adds any reach");
    } else if (wanted == null && seeds == Limits.SEEDS) {
      job.warn("the limit of %d seeds was reached before maxCost".formatted(Limits.SEEDS));
    }
  }

  private static void warnOfUnpriced(JobContext job, int[] seeds) {
    if (job.command().maxCost() != null) {
      BitSet priced = job.graph().people().priced();
      long unpriced = Arrays.stream(seeds).filter(person -> !priced.get(person)).count();
      if (unpriced > 0 && !priced.isEmpty()) {
        job.warn("no cost is set for %d of the seeds, so each counts as 1".formatted(unpriced));
      }
    }
  }

  /** {@code selection} is null for given seeds. */
  private Result result(
      Problem problem,
      JobContext job,
      ResultBuilder builder,
      @Nullable SeedSelection selection,
      JobStopwatch watch) {
    Command command = problem.command();
    People people = job.graph().people();
    List<LayerSummary> all = problem.layers().stream().map(LayerSource::summary).toList();
    List<Result.Seed> seeds = builder.seeds();
    Result.Guarantee guarantee = selection == null ? null : builder.guarantee(selection);
    Result.Explanation explanation = builder.explanation(selection == null);
    job.report("done", 1);
    return new Result(
        command.id(),
        command.campaign(),
        selection == null ? null : selection.algorithm(),
        selection == null ? Command.Estimator.SIMULATION : selection.estimator(),
        clock.instant().truncatedTo(ChronoUnit.MILLIS),
        Version.CURRENT,
        command,
        seeds,
        builder.reach(),
        guarantee,
        builder.layers(),
        explanation,
        selection == null ? null : selection.table(),
        new Result.Snapshot(
            people.count(),
            people.overlapping().cardinality(),
            job.graph().edges(),
            Fingerprint.of(all, problem.identities())),
        new PreviousSeeds(problem.previous(), people).changes(seeds),
        watch.timings(),
        job.warnings());
  }
}
