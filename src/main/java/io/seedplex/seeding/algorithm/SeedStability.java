package io.seedplex.seeding.algorithm;

import io.seedplex.diffusion.forward.CascadeRequest;
import io.seedplex.seeding.constraints.Constraints;
import io.seedplex.seeding.constraints.SeedSetBuilder;
import io.seedplex.seeding.reach.ReachEstimate;
import io.seedplex.seeding.reach.ReachEstimator;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Trades newcomers for previous seeds while that costs little. It asks only the judge, so it serves
 * every algorithm: it finds by bisection the fewest newcomers that keep enough of the fresh reach.
 */
public final class SeedStability {
  private final ReachEstimator estimator;
  private final Constraints constraints;
  private final int[] fresh;
  private final int[] stayers;
  private final int[] leavers;
  private final int[] newcomers;
  private final int worlds;
  private final double freshReach;

  private SeedStability(ReachEstimator estimator, int[] fresh, int[] previous) {
    this.estimator = estimator;
    this.fresh = fresh;
    constraints = estimator.constraints();
    IntSet isFresh = new IntOpenHashSet(fresh);
    IntSet isPrevious = new IntOpenHashSet(previous);
    ReachEstimate estimate =
        estimator.precise(constraints.seeds(fresh), CascadeRequest.Breakdown.TOTAL);
    worlds = estimate.worlds();
    freshReach = estimate.mean();
    stayers = Arrays.stream(fresh).filter(isPrevious::contains).toArray();
    leavers = Arrays.stream(previous).filter(person -> !isFresh.contains(person)).toArray();
    newcomers =
        byGain(previous, Arrays.stream(fresh).filter(p -> !isPrevious.contains(p)).toArray());
  }

  /**
   * {@code fresh}, with as many of {@code previous} as lose no more than {@code share} of reach.
   */
  public static int[] keep(ReachEstimator estimator, int[] fresh, int[] previous, double share) {
    int[] allowed =
        Arrays.stream(previous)
            .distinct()
            .filter(estimator.constraints().eligible()::get)
            .toArray();
    if (new IntOpenHashSet(fresh).containsAll(IntArrayList.wrap(allowed))) {
      return fresh;
    }
    return new SeedStability(estimator, fresh, allowed).bisect(share);
  }

  private int[] bisect(double share) {
    int[] kept = fresh;
    int tooFew = -1;
    int enough = newcomers.length + 1;
    // Most graphs change little, so the first try is with no newcomer at all.
    for (int count = 0; enough - tooFew > 1; count = (tooFew + enough) / 2) {
      int[] mix = mix(count);
      if (estimator.inWorlds(constraints.seeds(mix), CascadeRequest.Breakdown.TOTAL, worlds).mean()
          >= (1 - share) * freshReach) {
        kept = mix;
        enough = count;
      } else {
        tooFew = count;
      }
    }
    IntSet isKept = new IntOpenHashSet(kept);
    return Arrays.stream(join(fresh, leavers)).filter(isKept::contains).toArray();
  }

  /**
   * The best {@code count} newcomers, the previous seeds that then fit, and newcomers for the rest.
   */
  private int[] mix(int count) {
    int[] settled = join(stayers, Arrays.copyOf(newcomers, count));
    int[] returning = count == 0 && fitsWhole() ? leavers : byGain(settled, leavers);
    SeedSetBuilder selected = new SeedSetBuilder(constraints);
    for (int person : join(join(settled, returning), newcomers)) {
      selected.offer(person);
    }
    return selected.people();
  }

  private boolean fitsWhole() {
    SeedSetBuilder selected = new SeedSetBuilder(constraints);
    return Arrays.stream(join(stayers, leavers)).allMatch(selected::offer);
  }

  /** {@code people} by what each adds after {@code others} and those before them, most first. */
  private int[] byGain(int[] others, int[] people) {
    int[] seeds = constraints.seeds(join(others, people));
    ReachEstimate estimate = estimator.inWorlds(seeds, CascadeRequest.Breakdown.RANKS, worlds);
    int offset = seeds.length - people.length;
    var price = constraints.costFunctions().get(0);
    return IntStream.range(0, people.length)
        .boxed()
        .sorted(
            Comparator.comparingDouble(
                i -> -estimate.step(offset + i) / price.applyAsDouble(people[i])))
        .mapToInt(i -> people[i])
        .toArray();
  }

  private static int[] join(int[] first, int[] second) {
    return IntStream.concat(Arrays.stream(first), Arrays.stream(second)).toArray();
  }
}
