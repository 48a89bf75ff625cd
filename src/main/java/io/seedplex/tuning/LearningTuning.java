package io.seedplex.tuning;

/**
 * The constants of learning strengths from adoptions. docs/learning.md describes the method.
 *
 * <p>A constant whose name ends in PRIOR is the shape of a Gamma prior with mean 1, and acts like
 * that many adoptions that agree with the average. A larger one trusts the log less. The values
 * come from cross-validation on two public logs, of product reviews (Ciao) and of a forum (Stack
 * Exchange), and from logs simulated on known strengths. A value whose comment cites no result was
 * chosen by judgement.
 */
public final class LearningTuning {

  /**
   * How firmly an arc's strength is held to what is expected of arcs like it. Raising it to 2 costs
   * about 0.005 of AUC on the log of product reviews, and gains about 0.3% of reach on simulated
   * logs.
   */
  public static final double ARC_PRIOR = 0.5;

  /**
   * How firmly a source's influence is held to the average. Lowered to 1, it more often makes seeds
   * of people with one lucky post, on the forum's log.
   */
  public static final double INFLUENCE_PRIOR = 2;

  /**
   * How firmly a target's susceptibility is held to the average. Values from 2 to 10 change the AUC
   * by less than 0.002.
   */
  public static final double SUSCEPTIBILITY_PRIOR = 4;

  /**
   * How firmly a factor is held to 1 if a whole class shares it, such as all arcs of about one
   * weight.
   */
  public static final double CLASS_PRIOR = 10;

  /**
   * The adoptions that are added to each person's count before their share of all unprompted
   * adoptions is worked out. Values from 0.25 to 1 predict about equally well.
   */
  public static final double EAGERNESS_PRIOR = 0.5;

  /**
   * How firmly a person's chance to adopt unprompted (without anybody's influence) is held to what
   * their activity predicts.
   */
  public static final double UNPROMPTED_PRIOR = 2;

  /**
   * How firmly the mean appeal of a source's items, which is how readily they spread, is held to
   * that of all items.
   */
  public static final double APPEAL_PRIOR = 5;

  /**
   * The number of rounds of expectation maximization. Raising it to 25 leaves the AUC and the log
   * loss the same to three digits.
   */
  public static final int ITERATIONS = 12;

  /** The cap on a learned strength p. It is below 1 so that the odds p / (1 - p) stay finite. */
  public static final double MAX_STRENGTH = 0.99;

  /**
   * One item in this many is held out of learning, to test the learned strengths on. A lower value
   * holds out more items, which makes the test more precise but leaves fewer to learn the tested
   * strengths from.
   */
  public static final int HELD_OUT_ONE_IN = 5;

  /**
   * The test on held-out items samples the pairs of a person and an item that the person saw and
   * did not adopt. The sample has about this many, or as many as there are pairs with an adoption
   * if that is more. A higher value makes the report's figures steadier.
   */
  public static final int SAMPLED_EXPOSURES = 1 << 17;

  /** By how many standard errors a difference must exceed 0 before the report takes it as real. */
  public static final double SIGNIFICANCE = 3;

  /**
   * The least lift that counts as influence. Lift is how many times more often an adopter's
   * followers adopt than equally active people. Activity is itself estimated, and that error alone
   * puts the lift a few percent above 1 on logs with no influence.
   */
  public static final double MIN_LIFT = 1.15;

  /**
   * Where no influence is found, the report says {@code none} only if the lift (how many times more
   * often an adopter's followers adopt than others would) is significantly below this. Otherwise it
   * says {@code unclear}.
   */
  public static final double NEGLIGIBLE_LIFT = 1.5;

  /**
   * The number of ranges into which a layer's accounts are cut for parallel work. It is fixed, so
   * that floating-point sums do not depend on the number of threads.
   */
  public static final int ACCOUNT_RANGES = 256;

  private LearningTuning() {}
}
