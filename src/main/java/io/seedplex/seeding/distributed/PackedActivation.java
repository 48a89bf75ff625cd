package io.seedplex.seeding.distributed;

import io.seedplex.model.InputException;

/**
 * What layers tell each other of a cascade: that a person is active by some round, once the seeds
 * up to some rank are. An activation is one long, and sorts by rank and then round.
 */
final class PackedActivation {
  private static final int PERSON_BITS = 28;
  private static final int ROUND_BITS = 20;

  /** The round of a person who counts, but may not act. */
  static final int TOO_LATE = (1 << ROUND_BITS) - 1;

  private PackedActivation() {}

  static long of(int rank, int round, int person) {
    return ((((long) rank << ROUND_BITS) | round) << PERSON_BITS) | person;
  }

  /** Returns {@code round} if an activation can hold it. */
  static int checked(int round) {
    if (round >= TOO_LATE) {
      throw new InputException(
          "a cascade across instances ran past round " + (TOO_LATE - 1) + "; set hops below that");
    }
    return round;
  }

  static int rank(long activation) {
    return (int) (activation >>> (ROUND_BITS + PERSON_BITS));
  }

  static int round(long activation) {
    return (int) (activation >>> PERSON_BITS) & TOO_LATE;
  }

  static int person(long activation) {
    return (int) activation & ((1 << PERSON_BITS) - 1);
  }
}
