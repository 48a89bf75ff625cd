package io.seedplex.seeding.choice;

import io.seedplex.model.Command;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** One run of {@link SketchGreedy}: when to draw more sets, and when to stop. */
final class SketchRun {
  /** The default quality: the most that {@link Cover#loss} may be. */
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

  private final Search search;
  private final Goal goal;
  private final Sample sample;
  private Cover cover;

  SketchRun(Search search) {
    this.search = search;
    goal = search.goal();
    sample = new Sample(search, "sets");
    sample.growTo(1);
    cover = Cover.best(sample);
  }

  Choice choose() {
    Double epsilon = search.epsilon();
    if (epsilon != null) {
      Optional<Choice> certified = certify(Bounds.GREEDY - epsilon);
      if (certified.isPresent()) {
        return certified.get();
      }
      search.notes().warn(Warnings.uncertified(epsilon, "the samples do not bear it out"));
    }
    return workToQuality();
  }

  double upperBound() {
    boolean grew = true;
    while (grew && cover.total() < LEAST_COVER && sample.work() < MUCH_WORK && !isExhaustive()) {
      grew = grow((double) LEAST_COVER / Math.max(1, cover.total()));
    }
    return upper();
  }

  /** OPIM-C (Tang et al. 2018): doubles the sample until a fresh one proves the ratio. */
  private Optional<Choice> certify(double ratio) {
    while (true) {
      double most = Cover.most(sample);
      double upper = sample.reach(Bounds.above(most));
      // A fresh sample will hardly show more than the one that the seeds were fitted to.
      if (sample.reach(Bounds.below((double) cover.total())) >= ratio * upper) {
        double lower = sample.certify(goal.seeds(cover.people()));
        if (lower >= ratio * upper) {
          return Optional.of(
              new Choice(cover.picks(), Command.Estimator.SKETCH, lower, () -> upper));
        }
      }
      boolean hopeless = cover.total() <= ratio * most && shortfall() <= 1;
      if (hopeless || isExhaustive() || !grow(2)) {
        return Optional.empty();
      }
    }
  }

  private Choice workToQuality() {
    Optional<WalkRanking> walks = Optional.empty();
    boolean mayWalk = search.spread().traits().reversible();
    double shortfall = shortfall();
    for (; shortfall > 1; shortfall = shortfall()) {
      search.notes().progress(1 / shortfall);
      if (mayWalk && shortfall * sample.size() > Math.max(MANY_SETS, 2.0 * sample.roots())) {
        mayWalk = false;
        walks = WalkRanking.of(search);
        if (walks.isPresent() && walks.get().isNearBound()) {
          return walks.get().choice();
        }
      }
      if (!grow(shortfall)) {
        break;
      }
    }
    if (shortfall > 4 && !sample.isCut()) {
      search.notes().warn(Warnings.SAMPLE_LIMIT);
    }
    Choice choice = new Choice(cover.picks(), Command.Estimator.SKETCH, 0, this::upper);
    return walks.map(rival -> better(choice, rival.choice())).orElse(choice);
  }

  private Choice better(Choice sampled, Choice walked) {
    int best = search.judge().best(List.of(sampled.picks().people(), walked.picks().people()));
    return new Choice(
        (best == 0 ? sampled : walked).picks(),
        Command.Estimator.SKETCH,
        0,
        () -> Math.min(sampled.upper().getAsDouble(), walked.upper().getAsDouble()));
  }

  private double upper() {
    return sample.reach(Bounds.above(Cover.most(sample)));
  }

  /** By what factor the sample is too small for the default quality. */
  private double shortfall() {
    if (isExhaustive()) {
      return 0;
    }
    double wanted = Math.max(LEAST_COVER, COVER_PER_PICK * cover.people().length);
    return Math.max(
        Math.max(wanted / Math.max(1, cover.total()), (double) LEAST_WORK / sample.work()),
        cover.loss() / LOSS);
  }

  private boolean isExhaustive() {
    return !goal.leavesChoice() || sample.size() >= (long) MOST_SETS_PER_ROOT * sample.roots();
  }

  private boolean grow(double factor) {
    boolean large = sample.workPerSet() >= LARGE_SET;
    int locked = sample.locked().length;
    if (large && !goal.isPriced()) {
      lockSurePicks();
    }
    // Large sets are drawn in small steps, in the hope of a pick to end them at.
    boolean hoping =
        sample.workPerSet() >= LARGE_SET * LARGE_SET && sample.locked().length == locked;
    if (!sample.growTo(sample.size() * Math.min(factor, hoping ? 2 : MOST_GROWTH))) {
      return false;
    }
    cover = Cover.best(sample);
    return true;
  }

  /**
   * Commits to the first picks where they stand far above the last (HIST, Guo et al. 2020). A wrong
   * one wastes at most a seed like the last, so this is kept to a small part of many seeds.
   */
  private void lockSurePicks() {
    int locked = sample.locked().length;
    if (surePicks(cover) > locked) {
      Cover hubs = Cover.favouringHubs(sample, 1 / Math.sqrt(cover.gainAt(locked)));
      sample.lock(Arrays.copyOf(hubs.people(), surePicks(hubs)));
    }
  }

  private int surePicks(Cover run) {
    int picks = run.people().length;
    int sure = sample.locked().length;
    int most = (picks + (sample.work() > MUCH_WORK ? 6 : 0)) / 8;
    while (sure < most && run.gainAt(sure) >= Math.max(24, 16 * run.gainAt(picks - 1))) {
      sure++;
    }
    return sure;
  }
}
