package io.seedplex.learning.layer;

import io.seedplex.bytes.ByteReader;
import io.seedplex.seeding.distributed.Codecs;
import java.util.Arrays;

/**
 * The adoptions of one layer's accounts. An <em>entry</em> is one account's adoption of one item.
 * The entries of account {@code a} are numbered from {@code first[a]} up to {@code first[a + 1]},
 * in the order of their items. The items that are held out of learning, to test it, have the lowest
 * item numbers.
 *
 * @param time each entry's time minus that of the log's last adoption, in milliseconds, and so
 *     never above 0
 * @param appeal how readily each item spreads along arcs, as a factor with a mean of 1
 */
record AccountLog(int[] first, int[] item, long[] time, float[] appeal) {
  /**
   * Takes the place of the index of an account's adoption of an item, if the account has not
   * adopted it.
   */
  static final int NOT_ADOPTED = -1;

  static AccountLog read(ByteReader in, int accounts, int entries) {
    AccountLog log =
        new AccountLog(
            new int[accounts + 1], new int[entries], new long[entries], Codecs.floats(in));
    for (int account = 0, entry = 0; account < accounts; account++) {
      log.first[account + 1] = entry + in.varInt();
      for (int item = 0; entry < log.first[account + 1]; entry++) {
        item += in.varInt();
        log.item[entry] = item;
        log.time[entry] = -in.varLong();
      }
    }
    return log;
  }

  int items() {
    return appeal.length;
  }

  /**
   * Returns, for each account, the index of its first adoption of an item numbered {@code
   * firstItem} or higher.
   */
  int[] entriesFrom(int firstItem) {
    int[] from = new int[first.length - 1];
    for (int account = 0; account < from.length; account++) {
      int found = Arrays.binarySearch(item, first[account], first[account + 1], firstItem);
      from[account] = found < 0 ? -found - 1 : found;
    }
    return from;
  }

  /** Returns an array for {@link #mark}, with {@link #NOT_ADOPTED} for every item. */
  int[] newMarks() {
    int[] marks = new int[items()];
    Arrays.fill(marks, NOT_ADOPTED);
    return marks;
  }

  /**
   * Sets {@code marks[item]} to the index of the account's adoption, for each item that it has
   * adopted.
   */
  void mark(int account, int[] marks) {
    for (int entry = first[account]; entry < first[account + 1]; entry++) {
      marks[item[entry]] = entry;
    }
  }

  void unmark(int account, int[] marks) {
    for (int entry = first[account]; entry < first[account + 1]; entry++) {
      marks[item[entry]] = NOT_ADOPTED;
    }
  }

  /**
   * Returns whether the adoption {@code entry}, by an arc's source, could have influenced the arc's
   * target. {@code own} is the target's adoption of the same item, which must be strictly later or
   * {@link #NOT_ADOPTED}.
   */
  boolean exposes(int entry, int own) {
    return own == NOT_ADOPTED || time[entry] < time[own];
  }
}
