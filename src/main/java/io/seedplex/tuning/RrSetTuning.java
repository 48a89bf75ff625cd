package io.seedplex.tuning;

/**
 * The constants that decide how many reverse-reachable (RR) sets are drawn to choose seeds, and
 * when sets are ended early. A visit is one person added to one set.
 *
 * <p>A value whose comment gives no evidence was chosen by judgement.
 */
public final class RrSetTuning {

  /**
   * The largest estimated share of reach that sampling noise may cost when sampling stops. Lower
   * values give better seeds from a larger sample. This and the next two constants are the default
   * stopping rule. With them, the worst of five runs reached 99.5% or more of the best known reach
   * on each of five graphs (docs/performance.md, "Quality"). No comparison with other values is
   * recorded.
   */
  public static final double MAX_NOISE_LOSS = 0.003;

  /**
   * The fewest sets that the seeds must cover for each seed. More sets choose better between people
   * who reach the same audience, and take longer.
   */
  public static final int MIN_COVERED_PER_SEED = 128;

  /** The fewest sets that the seeds must cover in all, which matters when there are few seeds. */
  public static final int MIN_COVERED = 4096;

  /**
   * The fewest visits in a sample. A smaller sample would be noisier and save no noticeable time.
   */
  public static final int MIN_VISITS = 1 << 17;

  /**
   * The most visits in a sample, whatever the memory. It limits sampling to some seconds, at the
   * price of weaker seeds on graphs that need more.
   */
  public static final long MAX_VISITS = 1L << 28;

  /**
   * The most sets for each person of the audience. Differences in reach that so many sets have not
   * shown are too small to be worth more time.
   */
  public static final int MAX_SETS_PER_ROOT = 1 << 12;

  /**
   * A result warns if a limit left the sample too small by more than this factor. A lower value
   * warns of smaller losses, and more often.
   */
  public static final int WARNING_SHORTFALL = 4;

  /**
   * The largest factor by which a sample grows at once. Larger steps need fewer runs of greedy, but
   * overshoot further when a small sample misjudged the need.
   */
  public static final int MAX_GROWTH = 16;

  /** The size of the first sample. A small one shows cheaply how large the sets are. */
  public static final int FIRST_SIZE = 32;

  /**
   * How many different sizes a sample may have. A bound must hold at whichever size sampling stops,
   * so its risk is divided by this number: more sizes allow larger samples, and loosen bounds.
   */
  public static final int SIZE_COUNT = 100;

  /**
   * The estimated loss for each person who is tied with the last pick within noise, in standard
   * deviations of that pick's count. A higher value makes ties demand a larger sample.
   */
  public static final double LOSS_PER_TIE = 0.25;

  /**
   * The estimated loss from all tied people stops growing at this multiple of the loss from the
   * tied picks alone. Without it, a graph full of ties would demand an endless sample.
   */
  public static final int MAX_TIE_FACTOR = 8;

  /**
   * The mean set size from which greedy's first picks are fixed, so that later sets can end at
   * them. From the square of this size, the sample only doubles at a time, so that such a pick is
   * found early. Fixing picks saves visits, but rules out changing them later.
   */
  public static final int LARGE_SET = 32;

  /** At most one pick in this many is fixed, which limits the harm of fixing a wrong one. */
  public static final int PICKS_PER_FIXED = 8;

  /** The fewest sets that a pick must cover to be fixed, so that its lead is not mere noise. */
  public static final int MIN_FIXED_GAIN = 24;

  /**
   * A pick is fixed only if it covers this many times as many sets as the last pick. A lower value
   * shortens sets on more graphs, with more risk of a wrong pick.
   */
  public static final int FIXED_GAIN_FACTOR = 16;

  /**
   * After this many visits, the first pick may be fixed even when only two seeds are wanted, and a
   * sample that serves only an upper bound stops growing. Both give up quality for time.
   */
  public static final int MANY_VISITS = 1 << 24;

  /**
   * How many people greedy indexes beyond twice its remaining picks. A longer shortlist takes more
   * memory, and needs another pass over the sample less often.
   */
  public static final int SHORTLIST_EXTRA = 32;

  /**
   * The most remaining picks that a shortlist is sized for under {@code maxCost}, where the number
   * of picks is not known in advance. It trades memory against passes in the same way.
   */
  public static final int SHORTLIST_PICKS = 512;

  /** The most fresh sets that are drawn at once to check a ratio. It bounds their memory. */
  public static final int MAX_CHECK_SETS = 1 << 22;

  /** IMM's ε if a command gives none. IMM's sample grows with 1/ε². */
  public static final double IMM_EPSILON = 0.1;

  private RrSetTuning() {}
}
