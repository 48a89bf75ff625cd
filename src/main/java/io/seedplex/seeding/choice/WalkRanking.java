package io.seedplex.seeding.choice;

import io.seedplex.diffusion.spread.Trial;
import io.seedplex.diffusion.spread.Walks;
import io.seedplex.model.Command;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;

/**
 * Seeds for a spread whose cascades are tiny. There nearly every reverse set is wasted, while
 * {@link Walks} gives each person's reach almost exactly. Walks cannot see two people sharing their
 * reach, so the best are run forward in order, and those who add far less than promised are marked
 * down.
 *
 * @param share the picks' simulated reach over the proven bound on the best possible
 */
record WalkRanking(Choice choice, double share) {
  /** A person keeps their place while they add this much of their walks. */
  private static final double KEPT_PROMISE = 0.75;

  private static final double NEAR = 0.88;
  private static final int WORLDS = 512;

  /** Empty unless the walks are few enough to count. */
  static Optional<WalkRanking> of(Search search) {
    return Walks.count(search.spread(), search.goal().audience(), search.goal().hops())
        .map(walks -> rank(search, walks));
  }

  boolean isNearBound() {
    return share >= NEAR;
  }

  private static WalkRanking rank(Search search, float[] walks) {
    Goal goal = search.goal();
    double upper =
        Arrays.stream(goal.forced()).mapToDouble(person -> walks[person]).sum()
            + goal.mostGain(person -> walks[person], search.crew());
    Picks picks =
        Picks.best(goal.prices().stream().map(price -> pick(search, walks, price)).toList());
    double reach = search.judge().roughly(goal.seeds(picks.people()), Trial.View.TOTAL).mean();
    return new WalkRanking(
        new Choice(picks, Command.Estimator.SKETCH, 0, () -> upper), reach / upper);
  }

  private static Picks pick(Search search, float[] walks, IntToDoubleFunction price) {
    Goal goal = search.goal();
    IntToDoubleFunction promise = person -> walks[person] / price.applyAsDouble(person);
    int[] ranked = Top.of(goal.eligible(), 2 * goal.room(), promise, search.crew());
    int[] listed = Arrays.copyOf(ranked, Math.min(ranked.length, 2 * take(goal, ranked).length));
    Estimate tried = search.judge().inWorlds(goal.seeds(listed), Trial.View.RANKS, WORLDS);
    float[] worth = new float[walks.length];
    BitSet shortlist = new BitSet();
    for (int rank = 0; rank < listed.length; rank++) {
      double added = tried.step(goal.forced().length + rank);
      worth[listed[rank]] = (float) Math.min(walks[listed[rank]], added / KEPT_PROMISE);
      shortlist.set(listed[rank]);
    }
    int[] people =
        take(
            goal,
            Top.of(
                shortlist,
                listed.length,
                p -> worth[p] == 0 && !goal.fill() ? -1 : worth[p] / price.applyAsDouble(p)));
    return new Picks(people, Arrays.stream(people).mapToDouble(person -> worth[person]).toArray());
  }

  private static int[] take(Goal goal, int[] ranked) {
    Basket basket = new Basket(goal);
    for (int person : ranked) {
      basket.offer(person);
    }
    return basket.people();
  }
}
