package io.seedplex.seeding.choice;

import io.seedplex.diffusion.spread.Trial;

/**
 * What some final seeds reach, by samples that had no part in choosing them. All figures are people
 * of the audience.
 */
public interface Appraisal {
  /**
   * By sets or by cascades, whichever are less work. Cascades that vary in size take many more than
   * their least, which only their first worlds show, so sets get a second chance then.
   */
  static Appraisal quickest(Judge judge, int[] seeds) {
    if (!SetAppraisal.suits(judge, seeds)) {
      return CascadeAppraisal.of(judge, seeds, null);
    }
    SetAppraisal sets = new SetAppraisal(judge, seeds);
    if (sets.finishesBefore(Judge::leastWork)) {
      return sets;
    }
    Estimate begun = judge.begin(seeds, Trial.View.RANKS);
    return sets.finishesBefore(reach -> Judge.workLeft(begun))
        ? sets
        : new CascadeAppraisal(judge, seeds, judge.closely(seeds, Trial.View.RANKS, begun));
  }

  double mean();

  /** Half the width of the interval at {@link Estimate#CONFIDENCE}. */
  double margin();

  /** A proven lower bound. */
  double lower();

  /** What each seed adds to those before it. They sum to the mean. */
  double[] gains();

  /** Those with an account in each layer. */
  double[] layers();

  /** Roughly, what is lost if each layer keeps its cascade to itself. */
  double crossing();

  /** Roughly, what other seeds would reach. */
  double reachOf(int[] others);
}
