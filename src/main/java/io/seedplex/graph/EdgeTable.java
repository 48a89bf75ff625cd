package io.seedplex.graph;

import io.seedplex.bytes.ByteReader;
import io.seedplex.bytes.ByteWriter;
import io.seedplex.model.Ageing;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.BitSet;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;

/**
 * One layer's stored edges: immutable, and grouped by target. The edges into account {@code t} are
 * numbered from {@code firstInto(t)} up to {@code firstInto(t + 1)}, in the order of their sources.
 * Every account has an edge, and no edge is a loop. {@link EdgeChanges} makes one table from
 * another.
 */
public final class EdgeTable {
  public static final EdgeTable EMPTY = new Builder(SortedIds.NONE, 0).build();

  private final SortedIds accounts;
  private final int[] firstInto;
  private final int[] sources;
  private final LongColumn weights;
  private final LongColumn times;

  /** Without and with times; 0 until first asked for. */
  private final AtomicLongArray digests = new AtomicLongArray(2);

  private EdgeTable(
      SortedIds accounts, int[] firstInto, int[] sources, LongColumn weights, LongColumn times) {
    this.accounts = accounts;
    this.firstInto = firstInto;
    this.sources = sources;
    this.weights = weights;
    this.times = times;
  }

  public SortedIds accounts() {
    return accounts;
  }

  public int size() {
    return firstInto[accounts.size()];
  }

  public int firstInto(int target) {
    return firstInto[target];
  }

  public int source(int edge) {
    return sources[edge];
  }

  /** The weight at the edge's own {@link #time}, before any fading since. */
  public double weight(int edge) {
    return weights.getDouble(edge);
  }

  /** The edge's latest time, in epoch milliseconds. */
  public long time(int edge) {
    return times.get(edge);
  }

  public long heapBytes() {
    return accounts.heapBytes()
        + 4L * (firstInto.length + sources.length)
        + weights.heapBytes()
        + times.heapBytes();
  }

  /** This table without the edges that have expired at {@code now}; itself if there are none. */
  public EdgeTable unexpired(Ageing ageing, long now) {
    int kept =
        ageing.expireAfter() == null
            ? size()
            : (int)
                IntStream.range(0, size()).filter(e -> !ageing.hasExpired(time(e), now)).count();
    if (kept == size()) {
      return this;
    }
    Builder table = new Builder(accounts, kept);
    for (int target = 0; target < accounts.size(); target++) {
      for (int edge = firstInto[target]; edge < firstInto[target + 1]; edge++) {
        if (!ageing.hasExpired(time(edge), now)) {
          table.add(sources[edge], target, weight(edge), time(edge));
        }
      }
    }
    return table.build();
  }

  /** A hash of the ids and weights, and of the times if asked. */
  public long digest(boolean withTimes) {
    int kind = withTimes ? 1 : 0;
    if (digests.get(kind) == 0) {
      digests.set(kind, Fingerprint.of(this, withTimes));
    }
    return digests.get(kind);
  }

  /** Writes the form in which a table is stored and travels. */
  public void write(ByteWriter out) {
    accounts.write(out);
    out.varLong(size());
    long time = 0;
    for (int target = 0; target < accounts.size(); target++) {
      out.varLong(firstInto[target + 1] - firstInto[target]);
      int source = 0;
      for (int edge = firstInto[target]; edge < firstInto[target + 1]; edge++) {
        out.varLong(sources[edge] - source).varDouble(weight(edge)).zigZag(time(edge) - time);
        source = sources[edge];
        time = time(edge);
      }
    }
  }

  public byte[] toBytes() {
    ByteWriter out = new ByteWriter();
    write(out);
    return out.toArray();
  }

  public static EdgeTable read(ByteReader in) {
    SortedIds accounts = SortedIds.read(in);
    Builder table = new Builder(accounts, in.varInt());
    long time = 0;
    for (int target = 0; target < accounts.size(); target++) {
      int source = 0;
      for (int left = in.varInt(); left > 0; left--) {
        source += in.varInt();
        double weight = in.varDouble();
        time += in.zigZag();
        table.add(source, target, weight, time);
      }
    }
    return table.build();
  }

  /** Takes edges in the order of target and then source, and leaves out the ids that get none. */
  static final class Builder {
    private final SortedIds ids;
    private final int[] degrees;
    private final int[] sources;
    private final LongColumn weights;
    private final LongColumn times;
    private int size;

    Builder(SortedIds ids, int mostEdges) {
      this.ids = ids;
      degrees = new int[ids.size()];
      sources = new int[mostEdges];
      weights = new LongColumn(mostEdges);
      times = new LongColumn(mostEdges);
    }

    void add(int source, int target, double weight, long time) {
      degrees[target]++;
      sources[size++] = source;
      weights.addDouble(weight);
      times.add(time);
    }

    EdgeTable build() {
      BitSet used = new BitSet(ids.size());
      for (int edge = 0; edge < size; edge++) {
        used.set(sources[edge]);
      }
      int[] renumbered = new int[ids.size()];
      int[] firstInto = new int[ids.size() + 1];
      int count = 0;
      for (int id = 0; id < ids.size(); id++) {
        if (degrees[id] > 0 || used.get(id)) {
          used.set(id);
          renumbered[id] = count;
          firstInto[count + 1] = firstInto[count] + degrees[id];
          count++;
        }
      }
      if (count < ids.size()) {
        for (int edge = 0; edge < size; edge++) {
          sources[edge] = renumbered[sources[edge]];
        }
      }
      weights.trim();
      times.trim();
      return new EdgeTable(
          count < ids.size() ? ids.only(used) : ids,
          IntArrays.trim(firstInto, count + 1),
          IntArrays.trim(sources, size),
          weights,
          times);
    }
  }
}
