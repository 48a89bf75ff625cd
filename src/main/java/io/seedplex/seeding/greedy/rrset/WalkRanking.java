package io.seedplex.seeding.greedy.rrset;

import io.seedplex.diffusion.forward.CascadeRequest;
import io.seedplex.diffusion.walks.WalkCounter;
import io.seedplex.model.Command;
import io.seedplex.seeding.constraints.Constraints;
import io.seedplex.seeding.constraints.RankedSeeds;
import io.seedplex.seeding.constraints.SeedSetBuilder;
import io.seedplex.seeding.constraints.TopK;
import io.seedplex.seeding.greedy.Solution;
import io.seedplex.seeding.greedy.SolverInput;
import io.seedplex.seeding.reach.ReachEstimate;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/**
 * Seeds for a spread whose cascades are tiny. There nearly every reverse set is wasted, while
 * {@link WalkCounter} gives each person's reach almost exactly. Walks cannot see two people sharing
 * their reach, so the best are run forward in order, and those who add far less than promised are
 * marked down.
 *
 * @param share the picks' simulated reach over the proven bound on the best possible
 */
record WalkRanking(Solution solution, double share) {
  /** A person keeps their place while they add this much of their walks. */
  private static final double KEPT_PROMISE = 0.75;

  private static final double NEAR = 0.88;
  private static final int WORLDS = 512;

  /** Empty unless the walks are few enough to count. */
  static Optional<WalkRanking> of(SolverInput input) {
    BitSet audience = input.constraints().audience();
    return WalkCounter.count(
            input.sampler().startWalks(audience), audience, input.constraints().hops())
        .map(walks -> rank(input, walks));
  }

  boolean isNearBound() {
    return share >= NEAR;
  }

  private static WalkRanking rank(SolverInput input, float[] walks) {
    Constraints constraints = input.constraints();
    double upper =
        Arrays.stream(constraints.included()).mapToDouble(person -> walks[person]).sum()
            + constraints.maxGain(person -> walks[person], input.workers());
    RankedSeeds picks =
        RankedSeeds.best(
            constraints.costFunctions().stream().map(price -> pick(input, walks, price)).toList());
    double reach =
        input
            .reachEstimator()
            .rough(constraints.seeds(picks.people()), CascadeRequest.Breakdown.TOTAL)
            .mean();
    return new WalkRanking(
        new Solution(picks, Command.Estimator.SKETCH, 0, () -> upper), reach / upper);
  }

  private static RankedSeeds pick(SolverInput input, float[] walks, IntToDoubleFunction price) {
    Constraints constraints = input.constraints();
    IntToDoubleFunction promise = person -> walks[person] / price.applyAsDouble(person);
    int[] ranked =
        TopK.of(constraints.eligible(), 2 * constraints.maxPicks(), promise, input.workers());
    int[] listed =
        Arrays.copyOf(ranked, Math.min(ranked.length, 2 * take(constraints, ranked).length));
    ReachEstimate tried =
        input
            .reachEstimator()
            .inWorlds(constraints.seeds(listed), CascadeRequest.Breakdown.RANKS, WORLDS);
    float[] worth = new float[walks.length];
    BitSet shortlist = new BitSet();
    for (int rank = 0; rank < listed.length; rank++) {
      double added = tried.step(constraints.included().length + rank);
      worth[listed[rank]] = (float) Math.min(walks[listed[rank]], added / KEPT_PROMISE);
      shortlist.set(listed[rank]);
    }
    int[] people =
        take(
            constraints,
            TopK.of(
                shortlist,
                listed.length,
                p ->
                    worth[p] == 0 && !constraints.fillAll()
                        ? -1
                        : worth[p] / price.applyAsDouble(p)));
    return new RankedSeeds(
        people, Arrays.stream(people).mapToDouble(person -> worth[person]).toArray());
  }

  private static int[] take(Constraints constraints, int[] ranked) {
    SeedSetBuilder selected = new SeedSetBuilder(constraints);
    for (int person : ranked) {
      selected.offer(person);
    }
    return selected.people();
  }
}
