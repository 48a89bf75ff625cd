package io.seedplex.tuning;

/**
 * The constants that fit the samplers' inner loops to caches and threads. Only {@link
 * #MIN_COIN_CHANCE} affects results. The speed of all of them together is measured in
 * docs/performance.md.
 *
 * <p>A value whose comment gives no evidence was chosen by judgement.
 */
public final class SpeedTuning {

  /**
   * An arc of an independent cascade layer with at least this chance gets a random number of its
   * own. Weaker arcs share a Poisson count, which is quicker only while few of them succeed.
   * Changing it changes the random draws, and {@code LiveArcEncoder.rate} is accurate only up to
   * this value.
   */
  public static final double MIN_COIN_CHANCE = 0.3;

  /**
   * How many reverse-reachable sets one thread grows at once. More of them overlap more cache
   * misses, and each takes one bit for every person.
   */
  public static final int INTERLEAVED_SETS = 8;

  /**
   * How many people of one reverse-reachable set have their arcs prefetched together. More overlap
   * more cache misses, but are wasted if the set ends first.
   */
  public static final int RR_PREFETCH = 8;

  /**
   * How many people of a cascade's queue have their arcs prefetched together. More overlap more
   * cache misses, but may leave the cache again before they are used.
   */
  public static final int CASCADE_PREFETCH = 32;

  /**
   * The tasks that a parallel loop aims at for each thread. More of them balance the threads
   * better, and cost more to schedule.
   */
  public static final int TASKS_PER_THREAD = 8;

  /**
   * The accounts whose incoming arcs one parallel task computes. Smaller tasks balance the threads
   * better, and cost more to schedule.
   */
  public static final int TARGETS_PER_TASK = 4096;

  /**
   * The most simulations in one parallel task. Smaller tasks balance the threads better, and cost
   * more to schedule.
   */
  public static final int SIMULATIONS_PER_TASK = 1024;

  /**
   * The smallest part of a bit set of people, in words of 64, that is worth a parallel task when
   * {@code TopK} searches it for the best people.
   */
  public static final int TOP_K_WORDS_PER_TASK = 1024;

  /**
   * Into how many ranges, for each thread, {@code OutgoingArcRows} divides the people when it
   * regroups arcs by source. More of them need less temporary memory, but each reads all arcs of
   * the layers that its people are in.
   */
  public static final int PARTITIONS_PER_THREAD = 4;

  private SpeedTuning() {}
}
