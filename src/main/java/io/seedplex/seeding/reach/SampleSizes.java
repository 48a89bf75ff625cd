package io.seedplex.seeding.reach;

import java.util.stream.IntStream;

/** The sizes that a sample of reverse-reachable sets can have. Each is 2^(1/4) times the last. */
public final class SampleSizes {
  /** A bound must hold at whichever size sampling stops, so its risk is divided by this. */
  public static final int COUNT = 100;

  private static final int SMALLEST = 32;

  private SampleSizes() {}

  public static int at(int step) {
    return (int) (SMALLEST * StrictMath.pow(2, step / 4.0));
  }

  /** The first size that is at least {@code wanted}, or else the largest. */
  static int atLeast(double wanted) {
    return IntStream.range(0, COUNT)
        .map(SampleSizes::at)
        .filter(size -> size >= wanted)
        .findFirst()
        .orElse(at(COUNT - 1));
  }
}
