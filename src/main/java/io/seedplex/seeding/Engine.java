package io.seedplex.seeding;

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
import io.seedplex.seeding.choice.Algorithms;
import io.seedplex.seeding.choice.Goal;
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
    Algorithms.select(command.layerAlgorithm(), command.estimator(), true);
  }

  /** The problem of running a command on a multiplex that is all in this process. */
  public Problem problem(
      Multiplex multiplex, Command command, Problem.Previous previous, Workspace workspace) {
    long start = System.nanoTime();
    Instant asOf = command.asOf() == null ? clock.instant() : command.asOf();
    List<Layer> layers = multiplex.layers();
    List<LayerSource> sources =
        workspace
            .crew()
            .map(
                layers.size(),
                i -> {
                  Layer layer = layers.get(i);
                  return new LocalLayer(
                      layer.snapshot(command.overridesFor(layer.name()), asOf), workspace);
                });
    Duration taken = Duration.ofNanos(System.nanoTime() - start);
    return new Problem(command, sources, multiplex.identities(), previous, taken);
  }

  /** Chooses seeds. */
  public Result solve(Problem problem, Workspace workspace) {
    Command command = problem.command();
    check(command);
    Stopwatch watch = new Stopwatch(problem.snapshotTime());
    try (Job job = new Job(Scene.of(problem), workspace, isfMaxEdges)) {
      Goal goal = new Goals(job.scene(), job::warn).toSolve();
      History history = new History(problem.previous(), job.scene().people());
      Strategies strategies = new Strategies(job, goal);
      strategies.prepare();
      watch.endSnapshot();

      Selection selection = strategies.select(history.survivors());
      int[] seeds = goal.seeds(selection.chosen());
      watch.endSelection();

      warnOfFewer(job, seeds.length);
      warnOfUnpriced(job, seeds);
      return result(problem, job, Verdict.onChosen(job, goal, seeds), selection, watch);
    }
  }

  /**
   * Estimates the reach of the people in the command's {@code include}, ranked in its order. With
   * one {@code randomSeed}, any people meet the same worlds; {@code simulations} fixes how many.
   */
  public Result evaluate(Problem problem, Workspace workspace) {
    Stopwatch watch = new Stopwatch(problem.snapshotTime());
    try (Job job = new Job(Scene.of(problem), workspace, isfMaxEdges)) {
      Goals goals = new Goals(job.scene(), job::warn);
      int[] seeds = goals.included();
      if (seeds.length == 0) {
        throw new InputException("there is nobody to evaluate: name the seeds in include");
      }
      Goal goal = goals.toEvaluate(seeds.length);
      job.whole();
      watch.endSnapshot();
      watch.endSelection();
      Verdict verdict = Verdict.onGiven(job, goal, seeds, problem.command().simulations());
      return result(problem, job, verdict, null, watch);
    }
  }

  private static void warnOfFewer(Job job, int seeds) {
    Integer wanted = job.command().seedCount();
    if (wanted != null && seeds < wanted) {
      job.warn("only %d of the %d seeds could be chosen".formatted(seeds, wanted));
    } else if (seeds == 0) {
      job.warn("nobody who may be seeded within maxCost adds any reach");
    } else if (wanted == null && seeds == Limits.SEEDS) {
      job.warn("the limit of %d seeds was reached before maxCost".formatted(Limits.SEEDS));
    }
  }

  private static void warnOfUnpriced(Job job, int[] seeds) {
    if (job.command().maxCost() != null) {
      BitSet priced = job.scene().people().priced();
      long unpriced = Arrays.stream(seeds).filter(person -> !priced.get(person)).count();
      if (unpriced > 0 && !priced.isEmpty()) {
        job.warn("no cost is set for %d of the seeds, so each counts as 1".formatted(unpriced));
      }
    }
  }

  /** {@code selection} is null for given seeds. */
  private Result result(
      Problem problem, Job job, Verdict verdict, @Nullable Selection selection, Stopwatch watch) {
    Command command = problem.command();
    People people = job.scene().people();
    List<LayerSummary> all = problem.layers().stream().map(LayerSource::summary).toList();
    List<Result.Seed> seeds = verdict.seeds();
    Result.Guarantee guarantee = selection == null ? null : verdict.guarantee(selection);
    Result.Explanation explanation = verdict.explanation(selection == null);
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
        verdict.reach(),
        guarantee,
        verdict.layers(),
        explanation,
        selection == null ? null : selection.table(),
        new Result.Snapshot(
            people.count(),
            people.overlapping().cardinality(),
            job.scene().edges(),
            Fingerprint.of(all, problem.identities())),
        new History(problem.previous(), people).changes(seeds),
        watch.timings(),
        job.warnings());
  }
}
