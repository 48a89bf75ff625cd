package io.seedplex.seeding.algorithm;

import io.seedplex.diffusion.forward.CascadeRequest.Breakdown;
import io.seedplex.diffusion.sampling.LocalSampler;
import io.seedplex.model.Command;
import io.seedplex.model.Command.Algorithm;
import io.seedplex.model.Command.Estimator;
import io.seedplex.model.Result;
import io.seedplex.seeding.constraints.Constraints;
import io.seedplex.seeding.constraints.RankedSeeds;
import io.seedplex.seeding.constraints.SeedSetBuilder;
import io.seedplex.seeding.greedy.Solution;
import io.seedplex.seeding.greedy.SolverInput;
import io.seedplex.seeding.greedy.registry.Solver;
import io.seedplex.seeding.job.JobContext;
import io.seedplex.seeding.reach.ReachEstimator;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The algorithms that a command can name (ISF, KSN, ES, BSN and auto), written as steps over the
 * greedy solvers. The first four are from Kuhnle et al., "Multiplex Influence Maximization in
 * Online Social Networks with Heterogeneous Diffusion Models".
 */
public final class SeedSelector {
  private final JobContext job;
  private final Constraints constraints;
  private final Command command;

  public SeedSelector(JobContext job, Constraints constraints) {
    this.job = job;
    this.constraints = constraints;
    command = job.command();
  }

  /** Compiles the layers for {@link #select}, so that this time is not counted as selection. */
  public void prepare() {
    Algorithm algorithm = command.algorithm();
    if (algorithm != Algorithm.ISF && (algorithm != Algorithm.AUTO || !job.fitsOneInstance())) {
      job.layersOnOwners();
    } else if (job.sampler() instanceof LocalSampler local) {
      if (isfSolver() == Solver.CELF) {
        local.cascades();
      } else {
        local.rrSetSamplers();
      }
    }
  }

  /** Runs the command's algorithm, and then keeps {@code previous} seeds as its stability asks. */
  public SeedSelection select(int[] previous) {
    SeedSelection fresh =
        switch (command.algorithm()) {
          case AUTO -> auto();
          case ISF -> isf();
          case KSN -> ksn();
          case ES -> baseline(rows -> SeedAllocation.evenly(rows, constraints));
          case BSN -> baseline(SeedAllocation::toBestLayer);
        };
    int[] people = fresh.chosen();
    if (command.stability() > 0 && previous.length > 0) {
      job.report("keeping previous seeds", 0.75);
      ReachEstimator estimator = job.reachEstimator(constraints, "stability");
      people = SeedStability.keep(estimator, people, previous, command.stability());
    }
    if (constraints.fillAll() && people.length < constraints.maxPicks()) {
      // Under a cost limit, a solver can run out of candidates while cheaper people are left.
      SeedSetBuilder selected = new SeedSetBuilder(constraints).offerAll(people);
      people = selected.topUp(constraints.maxPicks(), job.sampler().followers()).people();
    }
    return fresh.with(people);
  }

  /**
   * Runs ISF if the layers fit one instance, and otherwise KSN. A layer that is not submodular can
   * mislead greedy where it does not mislead the knapsack, so then both run.
   */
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
    SolverInput input = job.solverInput(constraints, command.epsilon(), "choosing seeds", 0.8);
    return selection(Algorithm.ISF, isfSolver().solve(input), null);
  }

  private SeedSelection baseline(Function<List<RankedSeeds>, SeedAllocation> allocate) {
    LayerSolutions rows = LayerSolutions.solve(job, constraints);
    return rows.select(command.algorithm(), allocate.apply(rows.picks()));
  }

  private SeedSelection ksn() {
    LayerSolutions rows = LayerSolutions.solve(job, constraints);
    return withoutRedundantSeeds(
        switch (command.crossLayer()) {
          case NONE -> knapsack(rows);
          case PROFITS -> knapsack(rows.valuedOnMultiplex());
          case FULL -> full(rows);
        });
  }

  /**
   * Drops the seeds that add no reach, unless a number of seeds was asked for. One layer's pick may
   * already be reached by another layer's, and is then not worth paying for.
   */
  private SeedSelection withoutRedundantSeeds(SeedSelection selection) {
    if (constraints.fillAll() || !job.sampler().traits().submodular()) {
      return selection;
    }
    int[] chosen = selection.chosen();
    // "idlers" only labels the random numbers of this step. Rewording it would change results.
    ReachEstimator estimator = job.reachEstimator(constraints, "idlers");
    double[] gains =
        estimator.precise(constraints.seeds(chosen), Breakdown.RANKS).gainsOfLast(chosen.length);
    return selection.with(
        IntStream.range(0, chosen.length).filter(i -> gains[i] > 0).map(i -> chosen[i]).toArray());
  }

  /** Compares the knapsack's seeds with seeds chosen across the layers, and keeps the better. */
  private SeedSelection full(LayerSolutions rows) {
    SeedSelection inside = knapsack(rows);
    // Without overlapping people the knapsack is enough, except under a cost limit: a layer's picks
    // then suit the whole budget, and may be poor for a part of it.
    if (job.graph().people().overlapping().isEmpty() && !constraints.hasBudget()) {
      return inside;
    }
    List<SeedSelection> proposals = new ArrayList<>(List.of(inside));
    boolean exactSets = job.sampler().traits().hasLiveArcs();
    boolean simulated = command.estimator() == Estimator.SIMULATION;
    if (!exactSets || simulated) {
      proposals.add(knapsack(rows.valuedOnMultiplex()));
    }
    if (simulated && !job.fitsOneInstance()) {
      job.warn(
          "no choice across layers is made by simulation while the layers stay on their owners");
      return best(proposals);
    }
    Double epsilon = exactSets ? command.epsilon() : null;
    SolverInput input = job.solverInput(constraints, epsilon, "choosing across layers", 0.7);
    Solution solution = (simulated ? Solver.CELF : Solver.SKETCH).solve(input);
    SeedSelection across = selection(Algorithm.KSN, solution, LayerSolutions.notFollowed(inside));
    proposals.add(across);
    SeedSelection best = best(proposals);
    // Reverse-reachable sets that only approximate a layer's model prove nothing.
    double lower = exactSets ? best.lower() : 0;
    var upper = exactSets || simulated ? across.upper() : null;
    return new SeedSelection(
        Algorithm.KSN, best.estimator(), best.chosen(), lower, upper, best.table());
  }

  private SeedSelection knapsack(LayerSolutions rows) {
    Knapsack knapsack = new Knapsack(constraints, job.workers());
    return rows.select(Algorithm.KSN, SeedAllocation.byKnapsack(rows.picks(), knapsack));
  }

  private SeedSelection best(List<SeedSelection> proposals) {
    job.report("comparing proposals", 0.7);
    List<int[]> seeds = proposals.stream().map(SeedSelection::chosen).toList();
    return proposals.get(job.reachEstimator(constraints, "proposals").best(seeds));
  }

  private Solver isfSolver() {
    return Solver.AUTO.resolve(command.estimator(), job.sampler().traits().hasLiveArcs());
  }

  private SeedSelection selection(
      Algorithm algorithm, Solution solution, Result.@Nullable Table table) {
    // Reverse-reachable sets bound the best reach far more tightly than simulations do. Where they
    // can be drawn, a bound from simulations is dropped so that the result computes one from sets.
    Estimator estimator = solution.estimator();
    boolean loose = estimator == Estimator.SIMULATION && job.sampler().traits().hasLiveArcs();
    int[] chosen = solution.picks().people();
    return new SeedSelection(
        algorithm, estimator, chosen, solution.lower(), loose ? null : solution.upper(), table);
  }
}
