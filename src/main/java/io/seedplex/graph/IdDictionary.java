package io.seedplex.graph;

import io.seedplex.bytes.ByteWriter;
import it.unimi.dsi.fastutil.HashCommon;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * Numbers ids in the order in which they first appear, without making a String of any. An id of up
 * to seven bytes is its own key in the hash table, so the usual look-up touches one cache line.
 */
final class IdDictionary {
  private static final int INLINE_BYTES = 7;
  private static final int DECIMAL_DIGITS = 9;
  private static final int SHORTCUTS_PER_ID = 4;

  private final ByteWriter bytes = new ByteWriter();
  private final IntArrayList starts = IntArrayList.of(0);

  /** Pairs of key and number, by linear probing. No key is 0. */
  private long[] table = new long[32];

  /**
   * One more than the number of the id with each decimal value; 0 until it is looked up. Where ids
   * count from 1, as in most data sets, this stays in a cache that the table would overflow.
   */
  private int[] shortcuts = IntArrays.EMPTY_ARRAY;

  int size() {
    return starts.size() - 1;
  }

  int number(byte[] source, int from, int to) {
    int value = decimal(source, from, to);
    if (value < 0 || value >= SHORTCUTS_PER_ID * (long) size()) {
      return hashed(source, from, to);
    }
    if (value >= shortcuts.length) {
      shortcuts = IntArrays.grow(shortcuts, value + 1);
    }
    if (shortcuts[value] == 0) {
      shortcuts[value] = hashed(source, from, to) + 1;
    }
    return shortcuts[value] - 1;
  }

  /** The value of an id that is a small number as it is usually written, else -1. */
  private static int decimal(byte[] source, int from, int to) {
    if (to == from || to - from > DECIMAL_DIGITS || source[from] == '0') {
      return -1;
    }
    int value = 0;
    for (int i = from; i < to; i++) {
      int digit = source[i] - '0';
      if (digit < 0 || digit > 9) {
        return -1;
      }
      value = 10 * value + digit;
    }
    return value;
  }

  private int hashed(byte[] source, int from, int to) {
    boolean inline = to - from <= INLINE_BYTES;
    long key =
        inline
            ? digit(source, from, to) + 1
            : Fingerprint.HASHER.hashBytesToLong(source, from, to - from) | Long.MIN_VALUE;
    int slot = home(key);
    for (; table[slot] != 0; slot = next(slot)) {
      if (table[slot] == key && (inline || holds((int) table[slot + 1], source, from, to))) {
        return (int) table[slot + 1];
      }
    }
    table[slot] = key;
    table[slot + 1] = size();
    starts.add(bytes.raw(source, from, to).size());
    if (size() * 3L > table.length) {
      grow();
    }
    return size() - 1;
  }

  /** The ids in their lasting order. {@code ranks} receives each number's place in it. */
  SortedIds sorted(int[] ranks) {
    long[] numbers = LongStream.range(0, size()).toArray();
    sort(new long[size()], numbers, 0, size(), 0);
    SortedIds.Builder ids = new SortedIds.Builder(size(), bytes.size());
    for (long each : numbers) {
      int number = (int) each;
      ranks[number] = ids.add(bytes.array(), starts.getInt(number), starts.getInt(number + 1));
    }
    return ids.build();
  }

  /** Sorts by the seven bytes at {@code depth}, then each run of ties by the next seven. */
  private void sort(long[] digits, long[] numbers, int from, int to, int depth) {
    for (int i = from; i < to; i++) {
      int number = (int) numbers[i];
      digits[i] = digit(bytes.array(), starts.getInt(number) + depth, starts.getInt(number + 1));
    }
    LongArrays.radixSort(digits, numbers, from, to);
    for (int start = from, end = from; start < to; start = end) {
      while (end < to && digits[end] == digits[start]) {
        end++;
      }
      if (end - start > 1) {
        sort(digits, numbers, start, end, depth + INLINE_BYTES);
      }
    }
  }

  /** Up to seven bytes and then their count, as a number that sorts as the bytes do. */
  private static long digit(byte[] source, int from, int to) {
    int length = Math.min(to - from, INLINE_BYTES);
    long digit = 0;
    for (int i = 0; i < length; i++) {
      digit = (digit << 8) | (source[from + i] & 0xFF);
    }
    return (digit << (8 * (INLINE_BYTES - length) + 3)) | length;
  }

  private boolean holds(int number, byte[] source, int from, int to) {
    return Arrays.equals(
        bytes.array(), starts.getInt(number), starts.getInt(number + 1), source, from, to);
  }

  private int home(long key) {
    return (int) HashCommon.mix(key) & (table.length - 2);
  }

  private int next(int slot) {
    return (slot + 2) & (table.length - 1);
  }

  private void grow() {
    long[] old = table;
    table = new long[old.length * 2];
    for (int i = 0; i < old.length; i += 2) {
      if (old[i] != 0) {
        int slot = home(old[i]);
        while (table[slot] != 0) {
          slot = next(slot);
        }
        table[slot] = old[i];
        table[slot + 1] = old[i + 1];
      }
    }
  }
}
