package io.seedplex.learning.layer;

import io.seedplex.bytes.ByteReader;
import io.seedplex.seeding.distributed.Codecs;
import java.util.Arrays;

/**
 * The adoptions of one layer's accounts. An <em>entry</em> is one account's adoption of one item.
 * The entries of account {@code a} are numbered from {@code first[a]} up to {@code first[a + 1]},
 * in the order of their items. The held-out items have the lowest numbers.
 *
 * @param time of each entry, in milliseconds from the log's last adoption, and so never above 0
 * @param appeal how readily each item spreads along arcs, as a factor with a mean of 1
 */
record AccountLog(int[] first, int[] item, long[] time, float[] appeal) {
  /** Stands for the entry of an item that an account has not adopted. */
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

  /** Returns each account's first entry for an item whose number is at least {@code firstItem}. */
  int[] entriesFrom(int firstItem) {
    int[] from = new int[first.length - 1];
    for (int account = 0; account < from.length; account++) {
      int found = Arrays.binarySearch(item, first[account], first[account + 1], firstItem);
      from[account] = found < 0 ? -found - 1 : found;
    }
    return from;
  }

  /** Returns a scratch array for {@link #mark}, in which no item is adopted. */
  int[] newMarks() {
    int[] marks = new int[items()];
    Arrays.fill(marks, NOT_ADOPTED);
    return marks;
  }

  /** Notes an account's entry under each item that it has adopted. */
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
   * Returns whether a source's entry exposes a follower whose own entry for the item is {@code
   * own}. Equal times say nothing about order, so they are no exposure.
   */
  boolean exposes(int entry, int own) {
    return own == NOT_ADOPTED || time[entry] < time[own];
  }
}
