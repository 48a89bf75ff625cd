package io.seedplex.seeding.constraints;

import io.seedplex.execution.IndexRanges;
import io.seedplex.execution.WorkerPool;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Finds the best few of many people in one pass. */
public final class TopK {
  /** Fewer people than 64 times this are not worth another thread. */
  private static final int LEAST_WORDS = 1024;

  private final int most;
  private int[] people;
  private double[] keys;
  private int size;

  private TopK(int most) {
    this.most = most;
    people = new int[2 * most];
    keys = new double[2 * most];
  }

  /** Up to {@code most} people with the highest keys of at least 0: best first, ties by number. */
  public static int[] of(BitSet among, int most, IntToDoubleFunction key) {
    long[] words = among.toLongArray();
    return scan(words, 0, words.length, most, key);
  }

  /** The same on all threads: the best of all are among the best of their slices. */
  public static int[] of(BitSet among, int most, IntToDoubleFunction key, WorkerPool workers) {
    long[] words = among.toLongArray();
    IndexRanges slices =
        new IndexRanges(words.length, Math.max(LEAST_WORDS, 1 + words.length / workers.threads()));
    if (slices.count() <= 1) {
      return scan(words, 0, words.length, most, key);
    }
    BitSet finalists = new BitSet();
    workers
        .map(slices.count(), i -> scan(words, slices.from(i), slices.to(i), most, key))
        .forEach(best -> Arrays.stream(best).forEach(finalists::set));
    return of(finalists, most, key);
  }

  private static int[] scan(long[] words, int from, int to, int most, IntToDoubleFunction key) {
    if (most == 0) {
      return new int[0];
    }
    TopK top = new TopK(most);
    double bar = -Double.MIN_VALUE;
    for (int word = from; word < to; word++) {
      for (long bits = words[word]; bits != 0; bits &= bits - 1) {
        int person = 64 * word + Long.numberOfTrailingZeros(bits);
        double value = key.applyAsDouble(person);
        if (value > bar) {
          top.people[top.size] = person;
          top.keys[top.size++] = value;
          if (top.size == 2 * most) {
            top.keepBest();
            bar = top.keys[most - 1];
          }
        }
      }
    }
    top.keepBest();
    return Arrays.copyOf(top.people, top.size);
  }

  private void keepBest() {
    int[] order = IntStream.range(0, size).toArray();
    IntArrays.mergeSort(order, (a, b) -> Double.compare(keys[b], keys[a]));
    size = Math.min(size, most);
    int[] bestPeople = new int[people.length];
    double[] bestKeys = new double[keys.length];
    for (int i = 0; i < size; i++) {
      bestPeople[i] = people[order[i]];
      bestKeys[i] = keys[order[i]];
    }
    people = bestPeople;
    keys = bestKeys;
  }
}
