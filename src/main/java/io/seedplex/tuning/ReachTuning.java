package io.seedplex.tuning;

/**
 * The constants that decide how precisely the reach of given seeds is estimated, and whether by
 * simulated cascades or by reverse-reachable (RR) sets.
 *
 * <p>An estimate by cascades has three settings, and each trades time for accuracy. Its
 * <em>margin</em> is half the width of the 99% interval at which it stops, as a share of the reach.
 * Its <em>simulations</em> are those that it starts with. Its <em>effort</em>, divided by the
 * square root of the mean cascade size, is the fewest simulations that it ends with, because small
 * cascades are cheap and may hide rare large ones.
 *
 * <p>A value whose comment gives no evidence was chosen by judgement.
 */
public final class ReachTuning {

  /** The margin of a precise estimate, such as a result's reach, which is promised to about 1%. */
  public static final double PRECISE_MARGIN = 0.009;

  public static final int PRECISE_SIMULATIONS = 64;
  public static final int PRECISE_EFFORT = 1 << 14;

  /** The margin of a rough estimate, which values KSN's rows and checks seeds ranked by walks. */
  public static final double ROUGH_MARGIN = 0.02;

  public static final int ROUGH_SIMULATIONS = 32;
  public static final int ROUGH_EFFORT = 1 << 11;

  /** The margin with which seed sets are compared. A comparison starts as a rough estimate does. */
  public static final double COMPARISON_MARGIN = 0.015;

  public static final int COMPARISON_EFFORT = 1 << 12;

  /** The most simulations in an estimate. It bounds time and memory, and may widen the margin. */
  public static final int MAX_SIMULATIONS = 1 << 20;

  /** The most people activated in all simulations of an estimate. It trades in the same way. */
  public static final long MAX_ACTIVATIONS = 1L << 27;

  /**
   * An estimate runs this many times the simulations that it seems to need. A higher value wastes
   * more of them, and has to extend the estimate again less often.
   */
  public static final double OVERSHOOT = 1.15;

  /** An estimate stops if the limits let it grow by less than this factor, which gains little. */
  public static final double MIN_GROWTH = 1.1;

  /** A result warns if the margin of its reach is above this. A lower value warns more often. */
  public static final double WARNING_MARGIN = 0.03;

  /**
   * A result's explanation uses the simulations of its reach divided by this. A higher value makes
   * the explanation quicker and rougher.
   */
  public static final int EXPLANATION_DIVISOR = 8;

  /**
   * If the reach came from RR sets, each simulated figure of the explanation may activate about
   * this many people instead. More make it slower and more accurate.
   */
  public static final int EXPLANATION_ACTIVATIONS = 1 << 21;

  /** The fewest simulations for an explanation, which bounds its noise where cascades are huge. */
  public static final int MIN_EXPLANATION_RUNS = 16;

  /** The most simulations for the explanation of a reach from RR sets, which bounds its time. */
  public static final int MAX_EXPLANATION_RUNS = 128;

  /**
   * The smallest reach that is estimated by RR sets. Smaller cascades are quick to simulate, and
   * often give an exact answer. The reason to use sets above it was measured: on a million accounts
   * under LT, simulating took sixty times as long as choosing the seeds.
   */
  public static final int MIN_RR_REACH = 1 << 12;

  /**
   * How many people RR sets are assumed to visit in the time that a cascade activates one. Sets are
   * cheaper because several grow at once and their cache misses overlap. A higher value chooses
   * sets more often. The ratio is a judgement, prompted by a case in which cascades took 31 s to
   * evaluate five seeds on a million accounts.
   */
  public static final int VISITS_PER_ACTIVATION = 3;

  /** The fewest covered RR sets for each seed. More make each seed's gain more accurate. */
  public static final int MIN_COVERED_PER_SEED = 128;

  /** The fewest covered RR sets in all, which does the same where there are few seeds. */
  public static final int MIN_COVERED = 1 << 15;

  /** The fewest RR sets for a layer's reach or a comparison. More are slower and less noisy. */
  public static final int MIN_ROUGH_SETS = 1 << 12;

  /**
   * The largest factor by which the RR sets of an estimate grow at once. Smaller steps notice
   * sooner that cascades would be quicker, and need more rounds of sampling.
   */
  public static final int MAX_RR_GROWTH = 8;

  /**
   * How many stakes (1, 1/2, 1/4 and so on) the betting lower bound tries. More of them suit more
   * skewed cascade sizes, but share the risk, which loosens the bound a little.
   */
  public static final int BETTING_STAKES = 10;

  private ReachTuning() {}
}
