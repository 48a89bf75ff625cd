package io.seedplex.seeding.reach;

import io.seedplex.diffusion.arcs.PersonSet;
import io.seedplex.diffusion.forward.CascadeCounts;
import io.seedplex.diffusion.forward.CascadeRequest;
import io.seedplex.diffusion.forward.CascadeRequest.Breakdown;
import io.seedplex.diffusion.random.KeyedRandom;
import io.seedplex.diffusion.reverse.RrSetBatch;
import io.seedplex.diffusion.reverse.RrSetRequest;
import io.seedplex.diffusion.sampling.Sampler;
import io.seedplex.seeding.constraints.Constraints;
import io.seedplex.seeding.constraints.TopK;
import io.seedplex.tuning.PlanningTuning;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The estimator of what each of some people would add to the same {@code base} seeds, one person at
 * a time. With no base, that is each person's reach alone.
 *
 * <p>It uses forward simulations or reverse-reachable (RR) sets, whichever a small trial shows to
 * be less work. One RR set tells of all the people at once, which pays where cascades are large.
 *
 * @param samples about one over the squared relative error that is wanted
 * @param maxSteps the most people that may be visited or activated
 */
public record IndividualGains(ReachEstimator estimator, int[] base, int samples, long maxSteps) {
  private static final int FIRST_SETS = 32;
  private static final int MAX_SETS_AT_ONCE = 1 << 20;

  /** The trial ends once its sets have held the people this often. */
  private static final int TRIAL_HITS = 64;

  /** How often each person was in some RR sets that held no base seed. */
  private final class SetCounts {
    final int[] roots = estimator.constraints().audience().stream().toArray();
    final int[] counts = new int[estimator.sampler().people()];
    final PersonSet people;
    long sets;
    long visits;

    SetCounts(PersonSet people) {
      this.people = people;
    }

    /** Draws more sets, at most as many again, but no more than {@code wanted} in all. */
    void grow(double wanted) {
      int count =
          (int)
              Math.max(
                  FIRST_SETS,
                  Math.min((double) Math.min(sets, MAX_SETS_AT_ONCE), wanted - (double) sets));
      RrSetRequest request =
          new RrSetRequest(
              KeyedRandom.key(estimator.key(), ~sets),
              count,
              roots,
              base,
              people,
              estimator.constraints().hops());
      for (RrSetBatch batch : estimator.sampler().drawRrSets(request)) {
        Arrays.stream(batch.singles()).forEach(person -> counts[person]++);
        Arrays.stream(batch.members()).forEach(person -> counts[person]++);
        visits += batch.visits();
      }
      sets += count;
    }

    long hits(int[] among) {
      return Arrays.stream(among).mapToLong(person -> counts[person]).sum();
    }

    double reach(double hits) {
      return hits * roots.length / (double) sets;
    }
  }

  /** Returns the gain of each of some distinct {@code people}, none of whom is in the base. */
  public double[] of(int[] people) {
    Sampler sampler = estimator.sampler();
    if (people.length == 0 || !sampler.traits().hasLiveArcs()) {
      return bySimulation(people);
    }
    SetCounts found = new SetCounts(new PersonSet(sampler.people(), people));
    while (found.hits(people) < TRIAL_HITS && found.visits < PlanningTuning.MIN_STEPS) {
      found.grow(Double.POSITIVE_INFINITY);
    }
    double visitsPerSet = (double) found.visits / (double) found.sets;
    double meanGain = found.reach(1.0 + (double) found.hits(people)) / people.length;
    double stepsBySets = visitsPerSet * found.roots.length / meanGain;
    double stepsForward = people.length * (1 + found.reach((double) found.hits(base)) + meanGain);
    // Where both are quick, simulations are preferred, because they count a certain cascade
    // exactly.
    if (stepsForward < stepsBySets || samples * stepsForward < maxSteps / 16.0) {
      return bySimulation(people);
    }
    double wanted = steps(stepsBySets) / visitsPerSet;
    while (found.sets < wanted && found.visits < maxSteps) {
      found.grow(wanted);
    }
    return Arrays.stream(people).mapToDouble(person -> found.reach(found.counts[person])).toArray();
  }

  /** Returns about the {@code count} eligible people with the largest gains, from RR sets. */
  public int[] best(BitSet eligible, int count) {
    SetCounts found = new SetCounts(new PersonSet(estimator.sampler().people(), eligible));
    int[] best = {};
    do {
      found.grow(Double.POSITIVE_INFINITY);
      if (found.visits >= PlanningTuning.MIN_STEPS) {
        best =
            TopK.of(
                eligible,
                count,
                person -> found.counts[person] - 1.0,
                estimator.sampler().workers());
      }
    } while (found.visits < PlanningTuning.MIN_STEPS
        || (found.visits < maxSteps && found.hits(best) < (long) samples * best.length));
    return best;
  }

  private double[] bySimulation(int[] people) {
    double[] gains = new double[people.length];
    if (people.length == 0) {
      return gains;
    }
    Sampler sampler = estimator.sampler();
    int[] seeds = IntStream.concat(Arrays.stream(base), Arrays.stream(people)).toArray();
    Constraints constraints = estimator.constraints();
    CascadeRequest request =
        new CascadeRequest(
            estimator.key(),
            seeds,
            constraints.audience(),
            constraints.hops(),
            Breakdown.TOTAL,
            people.length);
    CascadeCounts counts = sampler.simulate(request, 0, people.length);
    // Each step of doubling sees more of the rare large cascades, and so of what a turn costs.
    for (int turns = 1;
        sampler.traits().random();
        turns = counts.reached().length / people.length) {
      double perTurn = (double) counts.activations() / turns;
      int wanted = (int) Math.min(4.0 * turns, steps(perTurn) / perTurn);
      if (wanted <= turns) {
        break;
      }
      counts =
          CascadeCounts.join(
              List.of(
                  counts,
                  sampler.simulate(request, turns * people.length, wanted * people.length)));
    }
    int turns = counts.reached().length / people.length;
    for (int i = 0; i < counts.reached().length; i++) {
      gains[i % people.length] += counts.reached()[i];
    }
    double without = base.length == 0 ? 0 : estimator.meanReach(base, turns);
    return Arrays.stream(gains).map(sum -> Math.max(0, sum / turns - without)).toArray();
  }

  /** Returns how many steps to take, if each of the wanted samples takes {@code each}. */
  private double steps(double each) {
    return Math.max(PlanningTuning.MIN_STEPS, Math.min((double) maxSteps, samples * each));
  }
}
