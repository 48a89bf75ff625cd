package io.seedplex.learning.layer;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The distribution of the time from an adoption to one that it causes, as a histogram with four
 * bins for each doubling of the delay in milliseconds.
 */
final class Delays {
  /**
   * The number of bins. They cover the delay between any two times that Seedplex accepts, and a
   * bin's number fits an unsigned byte.
   */
  static final int BINS = 4 * 50;

  private final double[] density = new double[BINS];
  private final double[] shorter = new double[BINS + 1];
  private final double total;

  /**
   * {@code counts} has, for each bin, the number of adoptions that came after a delay in that bin.
   */
  Delays(double[] counts) {
    total = Arrays.stream(counts).sum();
    for (int bin = 0; bin < BINS; bin++) {
      double share = total == 0 ? 0 : counts[bin] / total;
      shorter[bin + 1] = shorter[bin] + share;
      density[bin] = share / Math.max(1, (1L << (bin >>> 2)) / 4);
    }
  }

  static int binOf(long millis) {
    int doublings = 63 - Long.numberOfLeadingZeros(millis + 1);
    return 4 * doublings + (int) (((millis + 1) << 2 >>> doublings) & 3);
  }

  /** Returns the number of adoptions that were counted. */
  double total() {
    return total;
  }

  /** Returns the probability density, per millisecond, of the delays in a bin. */
  double density(int bin) {
    return density[bin];
  }

  /**
   * Returns the cumulative distribution at the middle of a bin. That is the chance that an adoption
   * which is going to be caused has already happened after so long a delay.
   */
  double elapsed(int bin) {
    return (shorter[bin] + shorter[bin + 1]) / 2;
  }

  /** Returns the bin that holds a quantile, or 0 if nothing was counted. */
  int binAt(double quantile) {
    return IntStream.range(0, BINS)
        .filter(bin -> shorter[bin + 1] >= quantile)
        .findFirst()
        .orElse(0);
  }

  /** Returns the median delay in milliseconds, or 0 if nothing was counted. */
  long median() {
    int bin = binAt(0.5);
    return total == 0 ? 0 : Math.max(1, (9 + 2L * (bin & 3)) << (bin >>> 2) >>> 3);
  }
}
