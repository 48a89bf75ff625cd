package io.seedplex.seeding.greedy.celf;

import static java.util.Objects.requireNonNullElse;

import io.seedplex.diffusion.sampling.MarginalGainSimulator;
import io.seedplex.seeding.constraints.TopK;
import io.seedplex.seeding.greedy.SolverInput;
import java.util.Arrays;
import java.util.BitSet;

/**
 * How much a {@link CelfRun} simulates. It follows from the size of the network and of its
 * cascades, and counts steps, never time.
 *
 * @param worlds in which a gain is estimated
 * @param screeningWorlds the first of those, in which everyone is tried
 * @param screeningWork the most steps for one screening, and the unit of the run's other limits
 */
record CelfBudget(int worlds, int screeningWorlds, long screeningWork) {
  /** The most followed people who are tried first, and the worlds in which they are. */
  static final int PILOT = 8;

  private static final long STEPS_PER_ARC = 512;

  /** Full estimates for the most followed people that take as long as one screening. */
  private static final long ESTIMATES = 64;

  static CelfBudget of(SolverInput input, MarginalGainSimulator pilot) {
    int[] followers = input.sampler().followers();
    long arcs = Arrays.stream(followers).asLongStream().sum();
    long work = clamp(STEPS_PER_ARC * arcs, 1 << 24, 1 << 29);
    if (!input.sampler().traits().random()) {
      return new CelfBudget(1, 1, work);
    }
    BitSet eligible = input.constraints().eligible();
    int[] leaders = TopK.of(eligible, PILOT, person -> followers[person]);
    pilot.gains(leaders, PILOT, MarginalGainSimulator.NOBODY);
    long steps = Math.max(1, pilot.work() / PILOT / Math.max(1, leaders.length));
    int worlds =
        requireNonNullElse(input.simulations(), clamp(work / ESTIMATES / steps, 256, 4096));
    long affordable = work / 2 / steps / Math.max(1, eligible.cardinality());
    return new CelfBudget(worlds, Math.min(worlds, clamp(affordable, 32, Integer.MAX_VALUE)), work);
  }

  boolean screensExactly() {
    return screeningWorlds == worlds;
  }

  private static int clamp(long value, int least, int most) {
    return (int) Math.max(least, Math.min(most, value));
  }
}
