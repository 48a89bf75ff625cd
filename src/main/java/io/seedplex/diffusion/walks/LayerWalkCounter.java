package io.seedplex.diffusion.walks;

import io.seedplex.diffusion.arcs.LayerArcs;
import java.util.Arrays;
import java.util.BitSet;

/**
 * One layer's part in counting walks: step t finds, for each account, the expected number of live
 * walks of t arcs that start there. Only the counts of shared accounts, whose people have others,
 * pass in and out.
 */
public final class LayerWalkCounter {
  /** What an end outside the audience is worth. Above 0, it lets the unseen tail be bounded. */
  static final float FAINT = 1e-3f;

  private final LayerArcs arcs;
  private final int[] shared;
  private final BitSet audience;
  private final float[] totals;
  private float[] walks;
  private float[] longer;

  /**
   * One step's outcome.
   *
   * @param shared this layer's part of each shared account's new count
   * @param largest the largest new count among the other accounts, over that account's worth
   */
  public record Step(float[] shared, float largest) {}

  /** {@code shared} and {@code audience} are accounts. */
  public LayerWalkCounter(LayerArcs arcs, int[] shared, BitSet audience) {
    this.arcs = arcs;
    this.shared = shared;
    this.audience = audience;
    walks = new float[arcs.accounts()];
    longer = new float[walks.length];
    totals = new float[walks.length];
    for (int account = 0; account < walks.length; account++) {
      walks[account] = worth(audience.get(account));
    }
  }

  public static float worth(boolean inAudience) {
    return inAudience ? 1 : FAINT;
  }

  /** {@code sharedWalks} has the last step's counts of the shared accounts, over all layers. */
  public Step step(float[] sharedWalks) {
    for (int i = 0; i < shared.length; i++) {
      walks[shared[i]] = sharedWalks[i];
    }
    int[] first = arcs.first();
    int[] source = arcs.source();
    float[] push = arcs.strength();
    float[] next = longer;
    Arrays.fill(next, 0);
    for (int target = 0; target < walks.length; target++) {
      for (int arc = first[target]; arc < first[target + 1]; arc++) {
        next[source[arc]] += push[arc] * walks[target];
      }
    }
    longer = walks;
    walks = next;
    float[] parts = new float[shared.length];
    float largest = 0;
    for (int account = 0, i = 0; account < walks.length; account++) {
      totals[account] += walks[account];
      if (i < shared.length && shared[i] == account) {
        parts[i++] = walks[account];
      } else if (walks[account] > largest * FAINT) {
        largest = Math.max(largest, walks[account] / worth(audience.get(account)));
      }
    }
    return new Step(parts, largest);
  }

  /** Each account's walks of one arc or more, over all steps so far. */
  public float[] totals() {
    return totals;
  }
}
