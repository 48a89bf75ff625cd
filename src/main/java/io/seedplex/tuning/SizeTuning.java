package io.seedplex.tuning;

/**
 * The constants that limit the size of a job's working data and of its tables.
 *
 * <p>A value whose comment gives no evidence was chosen by judgement.
 */
public final class SizeTuning {

  /**
   * The share of the free heap that a job outside the service may fill. A higher value cuts samples
   * less often, and leaves less for the garbage collector.
   */
  public static final double JOB_HEAP_SHARE = 0.7;

  /**
   * The most memory for the sets or cascades that are in progress across instances at once. Larger
   * chunks need fewer round trips. It does not affect results.
   */
  public static final long MAX_CHUNK_BYTES = 256 << 20;

  /** The most simulations in such a chunk. It trades in the same way. */
  public static final int MAX_CHUNK_SIMULATIONS = 1 << 16;

  /**
   * The bytes that a reverse-reachable set is assumed to take before any has been drawn. A higher
   * value makes the first chunk smaller, and less likely to exceed its memory.
   */
  public static final double FIRST_BYTES_PER_SET = 1024;

  /**
   * The steps into which KSN's knapsack divides {@code maxCost}. More steps come closer to the best
   * allocation, in proportionally more time.
   */
  public static final int KNAPSACK_COST_STEPS = 2048;

  /** The most cells in a result's table. It keeps the table near 100 KiB by dropping columns. */
  public static final int MAX_TABLE_CELLS = 1 << 14;

  /** The most rounds that an explanation lists. Later rounds are added to the last entry. */
  public static final int MAX_ROUNDS = 1000;

  private SizeTuning() {}
}
