package io.seedplex.seeding.reach;

import io.seedplex.tuning.RrSetTuning;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The sizes that a sample of reverse-reachable sets may have. Each is 2^(1/4) times the one before.
 * There are few of them, so that a confidence bound can be made to hold at all of them at once.
 */
public final class SampleSizes {

  /** All sizes, in rising order. */
  public static final List<Integer> ALL =
      IntStream.range(0, RrSetTuning.SIZE_COUNT)
          .mapToObj(step -> (int) (RrSetTuning.FIRST_SIZE * StrictMath.pow(2, step / 4.0)))
          .toList();

  private SampleSizes() {}

  /** Returns the first size that is at least {@code wanted}, or else the largest. */
  static int atLeast(double wanted) {
    return ALL.stream().filter(size -> size >= wanted).findFirst().orElse(ALL.get(ALL.size() - 1));
  }
}
