package io.seedplex.seeding.greedy.rrset;

import io.seedplex.model.Command;
import io.seedplex.seeding.constraints.Constraints;
import io.seedplex.seeding.greedy.Solution;
import io.seedplex.seeding.greedy.SolverInput;
import io.seedplex.seeding.greedy.SolverWarnings;
import io.seedplex.seeding.reach.TailBounds;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** One run of {@link RrSetSolver}: when to draw more sets, and when to stop. */
final class RrSetSolverRun {
  /** The default quality: the most that {@link GreedyCoverage#loss} may be. */
  private static final double LOSS = 0.003;

  /**
   * Covered sets for each pick, and in all, for the choice between people who share their reach.
   */
  private static final int COVER_PER_PICK = 128;

  private static final int LEAST_COVER = 4096;

  /** Work that is too little to be worth saving. */
  private static final int LEAST_WORK = 1 << 17;

  /** Past this many sets for each root, what they have not shown is too small to matter. */
  private static final int MOST_SETS_PER_ROOT = 1 << 12;

  /** A sample this large is a sign of cascades so small that counting walks may do better. */
  private static final int MANY_SETS = 1 << 22;

  /** The mean size from which sets are worth ending early. */
  private static final int LARGE_SET = 32;

  /** Work after which even one of two picks is worth committing to, and a bound is let be. */
  private static final int MUCH_WORK = 1 << 24;

  private static final int MOST_GROWTH = 16;

  private final SolverInput input;
  private final Constraints constraints;
  private final RrSets rrSets;
  private GreedyCoverage greedy;

  RrSetSolverRun(SolverInput input) {
    this.input = input;
    constraints = input.constraints();
    rrSets = new RrSets(input, "sets");
    rrSets.growTo(1);
    greedy = GreedyCoverage.best(rrSets);
  }

  Solution choose() {
    Double epsilon = input.epsilon();
    if (epsilon != null) {
      Optional<Solution> certified = certify(TailBounds.GREEDY_RATIO - epsilon);
      if (certified.isPresent()) {
        return certified.get();
      }
      input.listener().warn(SolverWarnings.uncertified(epsilon, "the samples do not bear it out"));
    }
    return workToQuality();
  }

  double upperBound() {
    boolean grew = true;
    while (grew && greedy.total() < LEAST_COVER && rrSets.work() < MUCH_WORK && !isExhaustive()) {
      grew = grow((double) LEAST_COVER / Math.max(1, greedy.total()));
    }
    return upper();
  }

  /** OPIM-C (Tang et al. 2018): doubles the sample until a fresh one proves the ratio. */
  private Optional<Solution> certify(double ratio) {
    while (true) {
      double most = GreedyCoverage.most(rrSets);
      double upper = rrSets.reach(TailBounds.upper(most));
      // A fresh sample will hardly show more than the one that the seeds were fitted to.
      if (rrSets.reach(TailBounds.lower((double) greedy.total())) >= ratio * upper) {
        double lower = rrSets.certify(constraints.seeds(greedy.people()));
        if (lower >= ratio * upper) {
          return Optional.of(
              new Solution(greedy.picks(), Command.Estimator.SKETCH, lower, () -> upper));
        }
      }
      boolean hopeless = greedy.total() <= ratio * most && shortfall() <= 1;
      if (hopeless || isExhaustive() || !grow(2)) {
        return Optional.empty();
      }
    }
  }

  private Solution workToQuality() {
    Optional<WalkRanking> walks = Optional.empty();
    boolean mayWalk = input.sampler().traits().reversible();
    double shortfall = shortfall();
    for (; shortfall > 1; shortfall = shortfall()) {
      input.listener().progress(1 / shortfall);
      if (mayWalk && shortfall * rrSets.size() > Math.max(MANY_SETS, 2.0 * rrSets.roots())) {
        mayWalk = false;
        walks = WalkRanking.of(input);
        if (walks.isPresent() && walks.get().isNearBound()) {
          return walks.get().solution();
        }
      }
      if (!grow(shortfall)) {
        break;
      }
    }
    if (shortfall > 4 && !rrSets.isCut()) {
      input.listener().warn(SolverWarnings.SAMPLE_LIMIT);
    }
    Solution solution = new Solution(greedy.picks(), Command.Estimator.SKETCH, 0, this::upper);
    return walks.map(rival -> better(solution, rival.solution())).orElse(solution);
  }

  private Solution better(Solution sampled, Solution walked) {
    int best =
        input.reachEstimator().best(List.of(sampled.picks().people(), walked.picks().people()));
    return new Solution(
        (best == 0 ? sampled : walked).picks(),
        Command.Estimator.SKETCH,
        0,
        () -> Math.min(sampled.upper().getAsDouble(), walked.upper().getAsDouble()));
  }

  private double upper() {
    return rrSets.reach(TailBounds.upper(GreedyCoverage.most(rrSets)));
  }

  /** By what factor the sample is too small for the default quality. */
  private double shortfall() {
    if (isExhaustive()) {
      return 0;
    }
    double wanted = Math.max(LEAST_COVER, COVER_PER_PICK * greedy.people().length);
    return Math.max(
        Math.max(wanted / Math.max(1, greedy.total()), (double) LEAST_WORK / rrSets.work()),
        greedy.loss() / LOSS);
  }

  private boolean isExhaustive() {
    return !constraints.leavesChoice()
        || rrSets.size() >= (long) MOST_SETS_PER_ROOT * rrSets.roots();
  }

  private boolean grow(double factor) {
    boolean large = rrSets.workPerSet() >= LARGE_SET;
    int locked = rrSets.locked().length;
    if (large && !constraints.hasBudget()) {
      lockSurePicks();
    }
    // Large sets are drawn in small steps, in the hope of a pick to end them at.
    boolean hoping =
        rrSets.workPerSet() >= LARGE_SET * LARGE_SET && rrSets.locked().length == locked;
    if (!rrSets.growTo(rrSets.size() * Math.min(factor, hoping ? 2 : MOST_GROWTH))) {
      return false;
    }
    greedy = GreedyCoverage.best(rrSets);
    return true;
  }

  /**
   * Commits to the first picks where they stand far above the last (HIST, Guo et al. 2020). A wrong
   * one wastes at most a seed like the last, so this is kept to a small part of many seeds.
   */
  private void lockSurePicks() {
    int locked = rrSets.locked().length;
    if (surePicks(greedy) > locked) {
      GreedyCoverage hubs =
          GreedyCoverage.favouringHubs(rrSets, 1 / Math.sqrt(greedy.gainAt(locked)));
      rrSets.lock(Arrays.copyOf(hubs.people(), surePicks(hubs)));
    }
  }

  private int surePicks(GreedyCoverage run) {
    int picks = run.people().length;
    int sure = rrSets.locked().length;
    int most = (picks + (rrSets.work() > MUCH_WORK ? 6 : 0)) / 8;
    while (sure < most && run.gainAt(sure) >= Math.max(24, 16 * run.gainAt(picks - 1))) {
      sure++;
    }
    return sure;
  }
}
