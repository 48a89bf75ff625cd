package io.seedplex.stream.batch;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.seedplex.bytes.ByteReader;
import io.seedplex.bytes.ByteWriter;
import io.seedplex.events.Event;
import io.seedplex.graph.EdgeChanges;
import io.seedplex.graph.EdgeOp;
import io.seedplex.graph.EdgeWriter;
import java.util.Arrays;

/**
 * Changes to edges as bytes, in chunks that each fit a record. An entry is a tag and two ids; those
 * of a set or an add go on with the weight and the time.
 */
public final class EdgeChangeWriter implements EdgeWriter {
  private static final int CHUNK_BYTES = 256 << 10;
  private static final EdgeOp[] OPS = EdgeOp.values();

  // The tags below these are the ordinals of EdgeOp.
  private static final int DROP = 3;
  private static final int DROP_INTO = 4;
  private static final int DROP_ERASED = 5;

  private static final int DIGESTS_PER_ENTRY = 32_768;

  private final Sink sink;
  private ByteWriter chunk = new ByteWriter();
  private boolean erases;

  /** Takes whole chunks. */
  public interface Sink {
    void accept(byte[] chunk, boolean erases);
  }

  public EdgeChangeWriter(Sink sink) {
    this.sink = sink;
  }

  static void write(
      ByteWriter out, EdgeOp op, String source, String target, double weight, long time) {
    out.oneByte(op.ordinal()).string(source).string(target);
    if (op != EdgeOp.REMOVE) {
      out.varDouble(weight).zigZag(time);
    }
  }

  @Override
  public void edge(EdgeOp op, String source, String target, double weight, long time) {
    write(chunk, op, source, target, weight, time);
    flushIfFull();
  }

  @Override
  public void drop(String id) {
    chunk.oneByte(DROP).string(id).string("");
    flushIfFull();
  }

  @Override
  public void dropInto(String target, String prefix) {
    chunk.oneByte(DROP_INTO).string(prefix).string(target);
    flushIfFull();
  }

  /** Says that the next entry forgets an id, which must then leave the store itself. */
  public void flagErasure() {
    erases = true;
  }

  /** Drops each id that starts with {@code prefix}, and whose rest has a mark in the id space. */
  public void dropErased(String prefix, String idSpace, long[] marks) {
    for (int from = 0; from < marks.length; from += DIGESTS_PER_ENTRY) {
      ByteWriter some = new ByteWriter().string(idSpace);
      Arrays.stream(marks, from, Math.min(marks.length, from + DIGESTS_PER_ENTRY))
          .forEach(some::fixedLong);
      flagErasure();
      chunk.oneByte(DROP_ERASED).string(prefix).bytes(some.toArray());
      flushIfFull();
    }
  }

  /** Adds an entry without decoding it. */
  public void copy(Entry entry) {
    chunk.raw(entry.bytes, entry.start, entry.end);
    flushIfFull();
  }

  public void flush() {
    if (chunk.size() > 0) {
      sink.accept(chunk.toArray(), erases);
      chunk = new ByteWriter();
      erases = false;
    }
  }

  private void flushIfFull() {
    if (chunk.size() >= CHUNK_BYTES) {
      flush();
    }
  }

  /** A view of one entry in place, which each read moves on. */
  public static final class Entry {
    private byte[] bytes = new byte[0];
    private int start;
    private int end;
    private int tag;
    private int sourceStart;
    private int sourceEnd;
    private int targetStart;
    private int targetEnd;
    private double weight;
    private long time;

    public void read(ByteReader in) {
      bytes = in.array();
      start = in.position();
      tag = in.oneByte();
      sourceStart = in.skipBytes();
      sourceEnd = in.position();
      targetStart = in.skipBytes();
      targetEnd = in.position();
      boolean weighs = tag < EdgeOp.REMOVE.ordinal();
      weight = weighs ? in.varDouble() : 1;
      time = weighs ? in.zigZag() : 0;
      end = in.position();
    }

    public boolean dropsErased() {
      return tag == DROP_ERASED;
    }

    public void addTo(EdgeChanges changes) {
      switch (tag) {
        case DROP -> changes.drop(source());
        case DROP_INTO -> changes.dropInto(target(), source());
        default ->
            changes.edge(
                OPS[tag],
                changes.number(bytes, sourceStart, sourceEnd),
                changes.number(bytes, targetStart, targetEnd),
                weight,
                time);
      }
    }

    public ByteReader targetBytes() {
      return new ByteReader(Arrays.copyOfRange(bytes, targetStart, targetEnd));
    }

    public String source() {
      return new String(bytes, sourceStart, sourceEnd - sourceStart, UTF_8);
    }

    public String target() {
      return new String(bytes, targetStart, targetEnd - targetStart, UTF_8);
    }

    public boolean removes() {
      return tag == EdgeOp.REMOVE.ordinal();
    }

    public Event.Edge toEvent(String layer) {
      return new Event.Edge(layer, OPS[tag], source(), target(), weight, time);
    }
  }
}
