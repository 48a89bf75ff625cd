package io.seedplex.seeding.algorithm;

import io.seedplex.diffusion.forward.CascadeRequest;
import io.seedplex.diffusion.sampling.LocalSampler;
import io.seedplex.model.Command;
import io.seedplex.model.Result;
import io.seedplex.seeding.constraints.Constraints;
import io.seedplex.seeding.constraints.SeedSetBuilder;
import io.seedplex.seeding.greedy.Solution;
import io.seedplex.seeding.greedy.Solver;
import io.seedplex.seeding.greedy.SolverInput;
import io.seedplex.seeding.greedy.registry.Solvers;
import io.seedplex.seeding.job.JobContext;
import io.seedplex.seeding.reach.ReachEstimate;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The algorithms of a command, each as the steps that it takes. */
public final class SeedSelector {
  private final JobContext job;
  private final Constraints constraints;
  private final Command command;

  public SeedSelector(JobContext job, Constraints constraints) {
    this.job = job;
    this.constraints = constraints;
    command = job.command();
  }

  /** Brings the layers into the form that {@link #select} starts from. */
  public void prepare() {
    Command.Algorithm algorithm = command.algorithm();
    if (algorithm != Command.Algorithm.ISF
        && (algorithm != Command.Algorithm.AUTO || !job.fitsOneInstance())) {
      job.layersOnOwners();
    } else if (job.sampler() instanceof LocalSampler local) {
      local.multiplex().prepare(wholeAlgorithm().estimator() == Command.Estimator.SKETCH);
    }
  }

  /** The command's algorithm, then its stability against the {@code previous} seeds. */
  public SeedSelection select(int[] previous) {
    SeedSelection fresh = choose();
    int[] people = fresh.chosen();
    if (command.stability() > 0 && previous.length > 0) {
      job.report("keeping previous seeds", 0.75);
      people =
          SeedStability.keep(
              job.reachEstimator(constraints, "stability"), people, previous, command.stability());
    }
    if (constraints.fillAll() && people.length < constraints.maxPicks()) {
      // Under a cost limit, a shortlist can run out while cheaper people are left.
      SeedSetBuilder selected = new SeedSetBuilder(constraints);
      Arrays.stream(people).forEach(selected::offer);
      people = selected.topUp(constraints.maxPicks(), job.sampler().followers()).people();
    }
    return fresh.with(people);
  }

  private SeedSelection choose() {
    return switch (command.algorithm()) {
      case AUTO -> auto();
      case ISF -> isf();
      case KSN -> ksn();
      case ES -> {
        LayerSolutions rows = LayerSolutions.solve(job, constraints);
        yield rows.select(Command.Algorithm.ES, SeedAllocation.evenly(rows.picks(), constraints));
      }
      case BSN -> {
        LayerSolutions rows = LayerSolutions.solve(job, constraints);
        yield rows.select(Command.Algorithm.BSN, SeedAllocation.toBestLayer(rows.picks()));
      }
    };
  }

  /** Greedy can be led astray by a layer that is not submodular, where the knapsack is not. */
  private SeedSelection auto() {
    if (!job.fitsOneInstance()) {
      return ksn();
    }
    if (job.sampler().traits().submodular()) {
      return isf();
    }
    SeedSelection ksn = ksn();
    return best(List.of(isf(), ksn));
  }

  private SeedSelection isf() {
    Solution solution =
        wholeAlgorithm()
            .solve(job.solverInput(constraints, command.epsilon(), "choosing seeds", 0.8));
    return selection(Command.Algorithm.ISF, solution, null);
  }

  private SeedSelection ksn() {
    LayerSolutions rows = LayerSolutions.solve(job, constraints);
    return withoutIdlers(
        switch (command.crossLayer()) {
          case NONE -> knapsack(rows);
          case PROFITS -> knapsack(rows.valuedOnMultiplex());
          case FULL -> full(rows);
        });
  }

  /**
   * One layer's pick may already be reached through another's, and is then not worth paying for.
   */
  private SeedSelection withoutIdlers(SeedSelection selection) {
    if (constraints.fillAll() || !job.sampler().traits().submodular()) {
      return selection;
    }
    int[] chosen = selection.chosen();
    ReachEstimate estimate =
        job.reachEstimator(constraints, "idlers")
            .precise(constraints.seeds(chosen), CascadeRequest.Breakdown.RANKS);
    return selection.with(
        IntStream.range(0, chosen.length)
            .filter(rank -> estimate.step(constraints.included().length + rank) > 0)
            .map(rank -> chosen[rank])
            .toArray());
  }

  /** Sets the knapsack's seeds against seeds chosen across the layers, and keeps the better. */
  private SeedSelection full(LayerSolutions rows) {
    SeedSelection inside = knapsack(rows);
    // Under a cost limit a layer's row suits the whole budget, and may be poor for a part of it.
    if (job.graph().people().overlapping().isEmpty() && !constraints.hasBudget()) {
      return inside;
    }
    List<SeedSelection> rivals = new ArrayList<>(List.of(inside));
    boolean reversible = job.sampler().traits().reversible();
    boolean simulated = command.estimator() == Command.Estimator.SIMULATION;
    if (!reversible || simulated) {
      rivals.add(knapsack(rows.valuedOnMultiplex()));
    }
    if (simulated && !job.fitsOneInstance()) {
      job.warn(
          "no choice across layers is made by simulation while the layers stay on their owners");
      return best(rivals);
    }
    SolverInput input =
        job.solverInput(
            constraints, reversible ? command.epsilon() : null, "choosing across layers", 0.7);
    Solution solution = (simulated ? Solvers.CELF : Solvers.SKETCH).solve(input);
    SeedSelection across =
        selection(Command.Algorithm.KSN, solution, LayerSolutions.notFollowed(inside));
    rivals.add(across);
    SeedSelection best = best(rivals);
    return new SeedSelection(
        best.algorithm(),
        best.estimator(),
        best.chosen(),
        reversible ? best.lower() : 0,
        reversible || simulated ? across.upper() : null,
        best.table());
  }

  private SeedSelection knapsack(LayerSolutions rows) {
    return rows.select(
        Command.Algorithm.KSN, SeedAllocation.byKnapsack(rows.picks(), constraints, job.workers()));
  }

  private SeedSelection best(List<SeedSelection> rivals) {
    job.report("comparing proposals", 0.7);
    List<int[]> proposals = rivals.stream().map(SeedSelection::chosen).toList();
    return rivals.get(job.reachEstimator(constraints, "proposals").best(proposals));
  }

  private Solver wholeAlgorithm() {
    return Solvers.select(Solvers.AUTO, command.estimator(), job.sampler().traits().reversible());
  }

  private SeedSelection selection(
      Command.Algorithm algorithm, Solution solution, Result.@Nullable Table table) {
    // Reverse sets bound the best reach far more tightly than simulated worlds do.
    boolean loose =
        solution.estimator() == Command.Estimator.SIMULATION && job.sampler().traits().reversible();
    return new SeedSelection(
        algorithm,
        solution.estimator(),
        solution.picks().people(),
        solution.lower(),
        loose ? null : solution.upper(),
        table);
  }
}
