package io.seedplex.diffusion.forward;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * The people of the audience whom some cascades reached. Whole numbers, so that the order in which
 * tallies are added makes no difference.
 *
 * @param reached in each world
 * @param steps summed over the worlds, by the trial's view
 * @param layers summed over the worlds, for each layer in which they have an account
 * @param work how many people were activated, in the audience or not
 */
public record CascadeCounts(int[] reached, long[] steps, long[] layers, long work) {
  /** The tallies of consecutive worlds, as one. */
  public static CascadeCounts join(List<CascadeCounts> parts) {
    return new CascadeCounts(
        parts.stream().flatMapToInt(part -> Arrays.stream(part.reached)).toArray(),
        sum(parts, CascadeCounts::steps),
        sum(parts, CascadeCounts::layers),
        parts.stream().mapToLong(CascadeCounts::work).sum());
  }

  private static long[] sum(List<CascadeCounts> parts, Function<CascadeCounts, long[]> column) {
    long[] sums = new long[parts.stream().map(column).mapToInt(c -> c.length).max().orElse(0)];
    for (CascadeCounts part : parts) {
      long[] counts = column.apply(part);
      for (int i = 0; i < counts.length; i++) {
        sums[i] += counts[i];
      }
    }
    return sums;
  }

  /** Counts people one by one. */
  public static final class Builder {
    private final int[] reached;
    private final long[] layers;
    private final LongArrayList steps = new LongArrayList();
    private long work;

    public Builder(int worlds, int layers) {
      reached = new int[worlds];
      this.layers = new long[layers];
    }

    public void count(int world, int step) {
      reached[world]++;
      if (step >= steps.size()) {
        steps.size(step + 1);
      }
      steps.elements()[step]++;
    }

    /** The counts by layer, for the caller to add to. */
    public long[] layers() {
      return layers;
    }

    public void addWork(int activations) {
      work += activations;
    }

    public CascadeCounts build() {
      return new CascadeCounts(reached, steps.toLongArray(), layers, work);
    }
  }
}
