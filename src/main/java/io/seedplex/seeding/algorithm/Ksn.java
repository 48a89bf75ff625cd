package io.seedplex.seeding.algorithm;

import io.seedplex.diffusion.forward.CascadeRequest.Breakdown;
import io.seedplex.model.Command.Algorithm;
import io.seedplex.model.Command.Estimator;
import io.seedplex.seeding.constraints.Constraints;
import io.seedplex.seeding.greedy.Solution;
import io.seedplex.seeding.greedy.SolverInput;
import io.seedplex.seeding.greedy.choice.SolverChoice;
import io.seedplex.seeding.job.JobContext;
import io.seedplex.seeding.reach.ReachEstimator;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The algorithm KSN (Knapsack Seeding of Networks) of Kuhnle et al. It runs greedy in each layer
 * alone, and a {@link Knapsack} then divides the seeds among the layers. The command's {@code
 * crossLayer} says how much it takes account of influence that crosses from one layer to another.
 */
record Ksn(JobContext job, Constraints constraints) {
  SeedSelection select() {
    LayerSolutions rows = LayerSolutions.solve(job, constraints);
    return withoutRedundantSeeds(
        switch (job.command().crossLayer()) {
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

  /**
   * Runs {@code crossLayer: full}. It compares the seeds that were chosen layer by layer with seeds
   * chosen on the whole multiplex, and keeps those that reach more.
   */
  private SeedSelection full(LayerSolutions rows) {
    SeedSelection inside = knapsack(rows);
    // Without overlapping people no influence crosses layers, so the seeds chosen layer by layer
    // are enough. A cost limit is the exception: each layer picked as if it had the whole budget,
    // and its picks may be poor for a part of it.
    if (job.graph().people().overlapping().isEmpty() && !constraints.hasBudget()) {
      return inside;
    }
    List<SeedSelection> proposals = new ArrayList<>(List.of(inside));
    boolean exactSets = job.sampler().traits().hasLiveArcs();
    boolean simulated = job.command().estimator() == Estimator.SIMULATION;
    if (!exactSets || simulated) {
      proposals.add(knapsack(rows.valuedOnMultiplex()));
    }
    if (simulated && !job.fitsOneInstance()) {
      job.warn(
          "no choice across layers is made by simulation while the layers stay on their owners");
      return SeedSelection.best(job, constraints, proposals);
    }
    Double epsilon = exactSets ? job.command().epsilon() : null;
    SolverInput input = job.solverInput(constraints, epsilon, "choosing across layers", 0.7);
    Solution solution = (simulated ? SolverChoice.CELF : SolverChoice.SKETCH).solve(input);
    SeedSelection across =
        SeedSelection.of(job, Algorithm.KSN, solution, LayerSolutions.notFollowed(inside));
    proposals.add(across);
    SeedSelection best = SeedSelection.best(job, constraints, proposals);
    // Reverse-reachable sets that only approximate a layer's model prove no bounds on reach.
    double lower = exactSets ? best.lower() : 0;
    var upper = exactSets || simulated ? across.upper() : null;
    return new SeedSelection(
        Algorithm.KSN, best.estimator(), best.chosen(), lower, upper, best.table());
  }

  private SeedSelection knapsack(LayerSolutions rows) {
    Knapsack knapsack = new Knapsack(constraints, job.workers());
    return rows.select(Algorithm.KSN, SeedAllocation.byKnapsack(rows.picks(), knapsack));
  }
}
