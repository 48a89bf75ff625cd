package io.seedplex.seeding.algorithm;

import static java.util.Objects.requireNonNull;

import io.seedplex.diffusion.arcs.ArcStatistics;
import io.seedplex.diffusion.arcs.ModelTraits;
import io.seedplex.diffusion.forward.CascadeRequest;
import io.seedplex.model.Command;
import io.seedplex.model.Result;
import io.seedplex.seeding.constraints.Constraints;
import io.seedplex.seeding.constraints.RankedSeeds;
import io.seedplex.seeding.distributed.LayerClient;
import io.seedplex.seeding.distributed.LayerSolveRequest;
import io.seedplex.seeding.greedy.registry.Solvers;
import io.seedplex.seeding.job.JobContext;
import io.seedplex.seeding.reach.ReachEstimate;
import io.seedplex.seeding.reach.ReachEstimator;
import io.seedplex.seeding.reach.Rounding;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Each layer's own picks: KSN's table.
 *
 * @param basis where their gains were estimated
 * @param estimator {@code SIMULATION} if any layer took it
 */
record LayerSolutions(
    JobContext job,
    Constraints constraints,
    List<RankedSeeds> picks,
    List<ArcStatistics> facts,
    Result.Basis basis,
    Command.Estimator estimator) {

  /** Keeps a result's table near 100 KiB. */
  private static final int MOST_CELLS = 1 << 14;

  /** Solves every layer on its owner. */
  static LayerSolutions solve(JobContext job, Constraints constraints) {
    Command command = job.command();
    LayerSolveRequest task =
        new LayerSolveRequest(
            constraints,
            job.key("layers"),
            command.layerAlgorithm(),
            command.estimator(),
            command.epsilon(),
            command.simulations());
    LayerClient layers = job.layersOnOwners();
    List<LayerSolveRequest.Response> outcomes =
        layers.solve(task, done -> job.report("solving each layer", 0.4 * done));
    Command.Estimator estimator = Command.Estimator.SKETCH;
    for (int layer = 0; layer < outcomes.size(); layer++) {
      for (String warning : outcomes.get(layer).warnings()) {
        job.warn("in " + job.graph().label(layer) + ", " + warning);
      }
      if (outcomes.get(layer).estimator() == Command.Estimator.SIMULATION) {
        estimator = Command.Estimator.SIMULATION;
      }
    }
    List<RankedSeeds> picks = outcomes.stream().map(LayerSolveRequest.Response::picks).toList();
    return new LayerSolutions(
        job, constraints, picks, layers.statistics(), Result.Basis.LAYERS, estimator);
  }

  /** The same picks, with what each adds on the whole multiplex: the profits of Kuhnle et al. */
  LayerSolutions valuedOnMultiplex() {
    ReachEstimator onMultiplex = job.reachEstimator(constraints, "profits");
    List<RankedSeeds> valued = new ArrayList<>();
    for (RankedSeeds row : picks) {
      job.report("valuing each layer's seeds", 0.4 + 0.2 * valued.size() / picks.size());
      ReachEstimate estimate =
          onMultiplex.rough(constraints.seeds(row.people()), CascadeRequest.Breakdown.RANKS);
      double[] gains = new double[row.people().length];
      Arrays.setAll(gains, rank -> estimate.step(constraints.included().length + rank));
      valued.add(new RankedSeeds(row.people(), gains));
    }
    return new LayerSolutions(job, constraints, valued, facts, Result.Basis.MULTIPLEX, estimator);
  }

  SeedSelection select(Command.Algorithm algorithm, SeedAllocation allocation) {
    int[] chosen = allocation.people(constraints, job.graph().accountIndex().followers(facts));
    Double ratio = algorithm == Command.Algorithm.KSN ? worstCaseRatio() : null;
    return new SeedSelection(
        algorithm, estimator, chosen, 0, null, table(allocation.counts(), ratio));
  }

  /** The table of {@code selection}, for seeds that were chosen without it. */
  static Result.Table notFollowed(SeedSelection selection) {
    Result.Table table = requireNonNull(selection.table());
    return new Result.Table(
        table.basis(), table.seedCounts(), table.rows(), false, table.worstCaseRatio());
  }

  private Result.Table table(int[] counts, @Nullable Double ratio) {
    int longest = picks.stream().mapToInt(row -> row.people().length).max().orElse(0);
    int columns = Math.min(longest, MOST_CELLS / picks.size() - 1);
    List<Integer> seedCounts =
        IntStream.rangeClosed(0, columns)
            .mapToObj(i -> i * longest / Math.max(1, columns))
            .toList();
    List<Result.Row> rows = new ArrayList<>();
    for (int layer = 0; layer < picks.size(); layer++) {
      RankedSeeds row = picks.get(layer);
      Rounding rounding = new Rounding(row.value());
      List<Double> reach = seedCounts.stream().map(n -> rounding.round(row.value(n))).toList();
      rows.add(new Result.Row(job.graph().definition(layer).layer(), counts[layer], reach));
    }
    return new Result.Table(basis, seedCounts, rows, true, ratio);
  }

  /**
   * α / ((o + 1) k) for o overlapping people in k layers. The knapsack is exact, so it adds no ε.
   */
  private @Nullable Double worstCaseRatio() {
    // The proof needs every overlapping person to be a possible seed.
    BitSet barred = job.graph().people().overlapping();
    barred.andNot(constraints.eligible());
    Arrays.stream(constraints.included()).forEach(barred::clear);
    if (constraints.hasBudget() || !barred.isEmpty() || !ModelTraits.of(facts).submodular()) {
      return null;
    }
    double alpha = Solvers.nominalRatio(job.command().layerAlgorithm(), job.command().epsilon());
    return Rounding.ratio(
        alpha / (job.graph().people().overlapping().cardinality() + 1) / picks.size());
  }
}
