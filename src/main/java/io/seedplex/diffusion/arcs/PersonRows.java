package io.seedplex.diffusion.arcs;

import io.seedplex.execution.IndexRanges;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.function.IntConsumer;

/**
 * An int sequence of any length for each person, called their row, which holds their encoded arcs.
 * The rows are stored in blocks of consecutive people, so that the blocks can be built in parallel.
 * Each block starts with the offsets of its rows.
 */
public record PersonRows(int[][] blocks) {
  private static final int BITS = 11;

  /** The number of people in a block. */
  public static final int BLOCK_SIZE = 1 << BITS;

  /**
   * Builds the array that holds the ints of one block of people. {@code row} is called with each
   * person, and must append that person's ints to {@code scratch}.
   */
  public static int[] write(IndexRanges ranges, int block, IntArrayList scratch, IntConsumer row) {
    int from = ranges.from(block);
    int to = ranges.to(block);
    scratch.clear();
    scratch.size(to - from + 1);
    for (int person = from; person < to; person++) {
      scratch.set(person - from, scratch.size());
      row.accept(person);
    }
    scratch.set(to - from, scratch.size());
    return scratch.toIntArray();
  }

  public int[] blockOf(int person) {
    return blocks[person >>> BITS];
  }

  public static int start(int[] block, int person) {
    return block[person & (BLOCK_SIZE - 1)];
  }

  public static int end(int[] block, int person) {
    return block[(person & (BLOCK_SIZE - 1)) + 1];
  }

  /**
   * Brings the encoded arcs of {@code people[from]} up to {@code people[to]} into the CPU cache.
   * The loads of this loop do not depend on each other, so their cache misses overlap.
   *
   * @return a meaningless sum, which the caller must store so that the loads are not optimized away
   */
  public int prefetch(int[] people, int from, int to) {
    int sum = 0;
    for (int i = from; i < to; i++) {
      int[] block = blockOf(people[i]);
      sum += block[Math.min(start(block, people[i]), block.length - 1)];
    }
    return sum;
  }
}
