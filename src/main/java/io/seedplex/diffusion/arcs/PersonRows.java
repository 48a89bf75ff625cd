package io.seedplex.diffusion.arcs;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.function.IntConsumer;

/**
 * A row of numbers for each person, in blocks that are built side by side. A block starts with the
 * offsets of its rows.
 */
public final class PersonRows {
  private static final int BITS = 11;

  /** The people in a block. */
  public static final int SIZE = 1 << BITS;

  private final int[][] blocks;

  public PersonRows(List<int[]> blocks) {
    this.blocks = blocks.toArray(int[][]::new);
  }

  /** Makes one block. {@code row} appends a person's row to {@code scratch}. */
  public static int[] write(int from, int to, IntArrayList scratch, IntConsumer row) {
    scratch.clear();
    scratch.size(to - from + 1);
    for (int person = from; person < to; person++) {
      scratch.set(person - from, scratch.size());
      row.accept(person);
    }
    scratch.set(to - from, scratch.size());
    return scratch.toIntArray();
  }

  public int[] of(int person) {
    return blocks[person >>> BITS];
  }

  public static int start(int[] block, int person) {
    return block[person & (SIZE - 1)];
  }

  public static int end(int[] block, int person) {
    return block[(person & (SIZE - 1)) + 1];
  }

  /** Reads the start of a row, to bring it into the cache. */
  public int touch(int person) {
    int[] block = of(person);
    return block[Math.min(start(block, person), block.length - 1)];
  }
}
