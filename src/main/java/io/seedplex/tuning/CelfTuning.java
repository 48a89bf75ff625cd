package io.seedplex.tuning;

/**
 * The constants that decide how much CELF++ simulates. Its limits count steps, not time, so that
 * they give the same seeds on any machine. A step is about one account or arc that a cascade
 * handles. A screening is a cheap estimate of every candidate's marginal gain.
 *
 * <p>A value whose comment gives no evidence was chosen by judgement.
 */
public final class CelfTuning {

  /**
   * How many of the most followed people are tried first, and in how many simulations, to learn
   * what a cascade costs. A larger pilot sizes the run more steadily, and takes longer.
   */
  public static final int PILOT_SIZE = 8;

  /**
   * The steps that one screening may take for each arc of the graph. The run's other limits are
   * multiples of that budget. More steps try more people where cascades are large.
   */
  public static final long STEPS_PER_ARC = 512;

  /** The smallest budget of a screening, so that a small graph is not searched too sparingly. */
  public static final int MIN_STEPS = 1 << 24;

  /** The largest budget of a screening, which bounds the time on a large graph. */
  public static final int MAX_STEPS = 1 << 29;

  /**
   * The number of simulations is set so that this many full estimates for the most followed people
   * cost as much as one screening. A higher value makes estimates quicker and noisier.
   */
  public static final long ESTIMATES_PER_SCREENING = 64;

  /** The fewest simulations in a full estimate, which bounds the noise where cascades are large. */
  public static final int MIN_SIMULATIONS = 256;

  /** The most simulations in a full estimate, which bounds the time and the saved states. */
  public static final int MAX_SIMULATIONS = 4096;

  /** The fewest simulations in a screening. More miss fewer good people, but try fewer people. */
  public static final int MIN_SCREENING_SIMULATIONS = 32;

  /**
   * A screened gain is noisy, so it is queued multiplied by this factor. A higher value gives more
   * people a full estimate, and takes longer.
   */
  public static final double SCREENED_GAIN_FACTOR = 1.5;

  /**
   * The size of the first batch of candidates that are estimated together. Larger batches load each
   * simulation less often, but estimate more people needlessly.
   */
  public static final int FIRST_BATCH = 8;

  /** The size at which the batches for one pick stop growing. It trades in the same way. */
  public static final int MAX_BATCH = 1024;

  /**
   * If some people have never been screened, a best gain this many times below the last pick's
   * starts a new screening. A lower value screens more often. {@code HardCasesTest} has a graph
   * that needs this rule.
   */
  public static final int STEEP_FALL = 4;

  /**
   * The steps that the picks may take between them, in screenings. Once a pick has used its share,
   * the best person so far is taken, though a better one may be further down the queue.
   */
  public static final int SCREENINGS_FOR_PICKS = 4;

  /**
   * Those steps are shared among at most this many picks, so that each of many picks still gets a
   * useful share. The run's time then grows with the number of picks.
   */
  public static final int MAX_SHARING_PICKS = 64;

  /**
   * Where gains can rise, the steps for screening again between picks, in screenings for the whole
   * run. More of them notice a risen gain sooner.
   */
  public static final int REPEAT_SCREENINGS = 2;

  /**
   * Under {@code maxCost}, where the number of picks is unknown, those steps are paced as if this
   * many picks were still to come. A higher value saves more of them for later.
   */
  public static final int ASSUMED_PICKS_LEFT = 16;

  /**
   * How many LT arcs count as one step, since checking one is only a hash and a comparison. A
   * higher value lets LT layers use more time.
   */
  public static final int LT_ARCS_PER_STEP = 4;

  private CelfTuning() {}
}
