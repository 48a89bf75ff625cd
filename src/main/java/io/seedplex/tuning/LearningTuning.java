package io.seedplex.tuning;

/**
 * The constants of learning strengths from adoptions.
 *
 * <p>A prior is the shape of a Gamma distribution with mean 1, and acts like that many adoptions
 * that agree with the average. A larger one trusts the log less. The evidence is cross-validation
 * on two public logs, of product reviews (Ciao) and of a forum (Stack Exchange), and planted cases
 * with known strengths. A value whose comment gives none was chosen by judgement.
 */
public final class LearningTuning {

  /**
   * The prior of an arc's own factor. At 2, the reviews lose about 0.005 of AUC, and planted seeds
   * gain about 0.3%.
   */
  public static final double ARC_PRIOR = 0.5;

  /**
   * The prior of a source's sway. At 1, seeds on the forum are more often people with one lucky
   * post.
   */
  public static final double SWAY_PRIOR = 2;

  /** The prior of a target's heed. From 2 to 10, AUC moves by less than 0.002. */
  public static final double HEED_PRIOR = 4;

  /** The prior of a factor that a whole class of arcs or people shares. */
  public static final double CLASS_PRIOR = 10;

  /**
   * The prior of a person's share of all unprompted adoptions. From 0.25 to 1 it hardly matters.
   */
  public static final double EAGERNESS_PRIOR = 0.5;

  /** The prior of a person's chance to adopt, unprompted, an item that they are exposed to. */
  public static final double UNPROMPTED_PRIOR = 2;

  /** The prior of the mean appeal of the items that a source adopts. */
  public static final double APPEAL_PRIOR = 5;

  /**
   * The rounds of expectation maximization. With 25, AUC and log loss are the same to three digits.
   */
  public static final int ITERATIONS = 12;

  /** The strongest that an arc is learned to be. It keeps the odds of every arc finite. */
  public static final double MAX_STRENGTH = 0.99;

  /**
   * One item in this many is held out to test the fit. More of them sharpen the test, and weaken
   * the tested fit.
   */
  public static final int HELD_OUT_ONE_IN = 5;

  /**
   * About the most exposures without an adoption that the test samples, unless there are more with
   * an adoption than this. More of them make the report's figures steadier.
   */
  public static final int SAMPLED_EXPOSURES = 1 << 17;

  /** The standard errors that a difference must exceed to be reported as found. */
  public static final double SIGNIFICANCE = 3;

  /**
   * The least lift that counts as influence. People's eagerness is itself estimated, and on logs
   * with no influence that error alone gives a lift of a few percent.
   */
  public static final double MIN_LIFT = 1.15;

  /**
   * A layer is said to have no influence only if its lift is surely below this. Else the log is too
   * thin.
   */
  public static final double NEGLIGIBLE_LIFT = 1.5;

  /**
   * The ranges into which a layer's accounts are cut. It is fixed, so that sums do not depend on
   * threads.
   */
  public static final int ACCOUNT_RANGES = 256;

  private LearningTuning() {}
}
