package io.seedplex.learning.layer;

import io.seedplex.execution.IndexRanges;
import io.seedplex.execution.ObjectPool;
import io.seedplex.execution.WorkerPool;
import io.seedplex.graph.EdgeTable;
import io.seedplex.tuning.LearningTuning;
import it.unimi.dsi.fastutil.bytes.ByteArrayList;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.LongConsumer;

/**
 * The exposures in one layer that ended in an adoption, for the items from some number on.
 *
 * <p>An exposure is an arc and an item that the arc's source adopted before its target did, if the
 * target ever did. Most end in no adoption. Those are never listed, because an arc's tries are its
 * source's adoptions less those that its target had already made.
 */
final class Exposures {
  final EdgeTable arcs;
  final AccountLog log;
  final IndexRanges ranges;

  /** Each account's first entry among the items that count. */
  final int[] from;

  /** For each arc, how many of its source's items its target adopted no later. */
  private final int[] preempted;

  /** For each account, the number of distinct items to which it was exposed. */
  final int[] exposedItems;

  final List<Block> blocks;

  /**
   * The number of each block's first exposed entry among those of the whole layer, then the total.
   */
  final int[] firstExposed;

  /**
   * The exposures of one range of targets, in the order of their arcs.
   *
   * @param exposed the targets' entries that came after an exposure, in ascending order
   * @param slot the place in {@code exposed} of the entry that each exposure preceded
   * @param delay the {@link Delays bin} of the time between the two adoptions
   * @param along how many of the exposures on arcs with no arc back lie in each bin of delay
   * @param against the same for items that the target of such an arc adopted strictly first
   */
  record Block(int[] exposed, int[] arc, int[] slot, byte[] delay, int[] along, int[] against) {}

  /** {@code reserve} is told of the bytes that each block will need before a fit uses it. */
  Exposures(
      EdgeTable arcs, AccountLog log, int firstItem, WorkerPool workers, LongConsumer reserve) {
    this.arcs = arcs;
    this.log = log;
    int accounts = arcs.accounts().size();
    ranges = new IndexRanges(0, accounts, 1 + accounts / LearningTuning.ACCOUNT_RANGES);
    from = log.entriesFrom(firstItem);
    preempted = new int[arcs.size()];
    exposedItems = new int[accounts];
    blocks =
        workers.map(
            ranges.count(), new ObjectPool<>(() -> new Finder(workers, reserve)), Finder::find);
    firstExposed = new int[blocks.size() + 1];
    for (int block = 0; block < blocks.size(); block++) {
      firstExposed[block + 1] = firstExposed[block] + blocks.get(block).exposed.length;
    }
  }

  int accounts() {
    return from.length;
  }

  /** Returns the number of entries that came after an exposure. */
  int exposedEntries() {
    return firstExposed[blocks.size()];
  }

  /** Returns how many items an account has adopted, among those that count. */
  int adoptions(int account) {
    return log.first()[account + 1] - from[account];
  }

  /** Returns how many items an arc's source adopted that its target did not have yet. */
  int tries(int arc) {
    return adoptions(arcs.source(arc)) - preempted[arc];
  }

  /** The search for exposures on one thread. */
  private final class Finder {
    /** An exposure's arc, slot, delay and odds. */
    private static final int EXPOSURE_BYTES = 13;

    /**
     * Memory is reserved for this many exposures at a time, since their number is not known ahead.
     */
    private static final int EXPOSURES_PER_RESERVATION = 1 << 12;

    private final WorkerPool workers;
    private final LongConsumer reserve;

    /**
     * For each item, the entry of the target at hand if it adopted the item. Otherwise it is
     * negative, and tells the last target that was exposed to the item. One array serves both
     * purposes, because looking items up in it is most of the work.
     */
    private final int[] marks = log.newMarks();

    private final IntArrayList arcOf = new IntArrayList();
    private final IntArrayList entryOf = new IntArrayList();
    private final ByteArrayList delays = new ByteArrayList();
    private long found;
    private int checkedArc = -1;
    private boolean oneWay;
    private int[] along = {};
    private int[] against = {};

    Finder(WorkerPool workers, LongConsumer reserve) {
      this.workers = workers;
      this.reserve = reserve;
    }

    Block find(int range) {
      arcOf.clear();
      entryOf.clear();
      delays.clear();
      along = new int[Delays.BINS];
      against = new int[Delays.BINS];
      for (int target = ranges.from(range); target < ranges.to(range); target++) {
        workers.checkCancelled();
        log.mark(target, marks);
        for (int arc = arcs.firstInto(target); arc < arcs.firstInto(target + 1); arc++) {
          scan(arc, target);
        }
        log.unmark(target, marks);
      }
      // Number the distinct entries, which all lie within this range's part of the log.
      int base = log.first()[ranges.from(range)];
      int[] slotOfEntry = new int[log.first()[ranges.to(range)] - base];
      BitSet exposed = new BitSet();
      entryOf.forEach(entry -> exposed.set(entry - base));
      int[] entries = exposed.stream().map(entry -> base + entry).toArray();
      for (int slot = 0; slot < entries.length; slot++) {
        slotOfEntry[entries[slot] - base] = slot;
      }
      for (int target = ranges.from(range), slot = 0; slot < entries.length; slot++) {
        while (log.first()[target + 1] <= entries[slot]) {
          target++;
        }
        exposedItems[target]++;
      }
      int[] slots = entryOf.intStream().map(entry -> slotOfEntry[entry - base]).toArray();
      return new Block(entries, arcOf.toIntArray(), slots, delays.toByteArray(), along, against);
    }

    private void scan(int arc, int target) {
      int source = arcs.source(arc);
      int[] items = log.item();

      int exposedMark = AccountLog.NOT_ADOPTED - 1 - target;
      int newItems = 0;
      for (int entry = from[source], end = log.first()[source + 1]; entry < end; entry++) {
        int mark = marks[items[entry]];
        if (mark >= 0) {
          addPair(arc, target, mark, log.time()[mark] - log.time()[entry]);
        } else {
          // The sign bit is set only if the two marks differ, which avoids a branch.
          newItems += -(mark ^ exposedMark) >>> 31;
          marks[items[entry]] = exposedMark;
        }
      }
      exposedItems[target] += newItems;
    }

    /**
     * Notes an item that both ends of an arc adopted, the target {@code delay} after the source.
     */
    private void addPair(int arc, int target, int entry, long delay) {
      if (arc != checkedArc) {
        checkedArc = arc;
        oneWay = !arcs.contains(/* source= */ target, /* target= */ arcs.source(arc));
      }
      if (oneWay && delay != 0) {
        (delay > 0 ? along : against)[Delays.binOf(Math.abs(delay))]++;
      }
      if (delay <= 0) {
        preempted[arc]++;
        return;
      }
      if (found++ % EXPOSURES_PER_RESERVATION == 0) {
        reserve.accept((long) EXPOSURE_BYTES * EXPOSURES_PER_RESERVATION);
      }
      arcOf.add(arc);
      entryOf.add(entry);
      delays.add((byte) Delays.binOf(delay));
    }
  }
}
