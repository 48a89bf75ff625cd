package io.seedplex.stream.store;

import com.dynatrace.hash4j.hashing.Hashing;
import io.seedplex.bytes.ByteReader;
import io.seedplex.bytes.ByteWriter;
import io.seedplex.events.Event;
import io.seedplex.events.Received;
import io.seedplex.kafka.wire.Format;
import io.seedplex.stream.instance.Origin;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Checked events in their order, as one record of the log. Kafka's cost is by the record, so
 * thousands of events travel as one. Edges are in binary; the rarer events keep their JSON.
 *
 * <p>The packs of one writer form a series, and each says at which byte of it it starts. So a
 * reader can skip what it already has, when a pack or the beginning of one comes again.
 */
public final class Pack {
  /** What an event without an {@code eventId} has in place of its hash. */
  public static final long NO_EVENT_ID = 0;

  // Unwritten bytes are zero, so a pack may be read from an array that is longer than it.
  private static final int END = 0;
  private static final int PARTITION = 1;
  private static final int RECORD = 2;
  private static final int RECORD_DONE = 3;
  private static final int LAYER = 4;
  private static final int EDGE = 5;
  private static final int EDGE_WITH_ID = 6;
  private static final int OTHER = 7;
  private static final int COMMAND = 8;

  private static final Visitor NOBODY = new Visitor() {};

  private final ByteWriter out = Format.writer();
  private final long series;
  private final long start;
  private @Nullable Origin origin;
  private @Nullable String layer;

  /** Takes the contents of a pack in order. */
  public interface Visitor {
    /** {@code edge} is valid during the call alone. */
    default void edge(Origin origin, String layer, long eventId, EdgeLog.Entry edge) {}

    default void other(Origin origin, Event.Type type, byte[] json) {}

    default void command(Origin origin, byte[] json) {}

    /** All events up to the end of this record have been given. */
    default void covered(Origin origin) {}
  }

  /** Remembers up to which byte each series has been read. */
  public interface Bookmarks {
    /** 0 for a new series. */
    long bookmark(long series);

    void bookmark(long series, long position);
  }

  /** The first of a series, whose number no other writer may have. */
  public Pack(long series) {
    this(series, 0);
  }

  private Pack(long series, long start) {
    this.series = series;
    this.start = start;
    out.fixed(series).number(start);
  }

  /** The empty pack that follows this one. */
  public Pack next() {
    return new Pack(series, start + size());
  }

  /** Ids of different layers, or of different types of event, are no repeats of each other. */
  public static long hash(Received received) {
    if (received.eventId() == null) {
      return NO_EVENT_ID;
    }
    String layer = received.event() instanceof Event.Edge edge ? edge.layer() : "";
    return Hashing.xxh3_64()
            .hashStream()
            .putString(received.type().name())
            .putString(layer)
            .putString(received.eventId())
            .getAsLong()
        | 1;
  }

  public void addEvent(Origin from, Received received, byte[] json) {
    enter(from);
    if (!(received.event() instanceof Event.Edge edge)) {
      out.tag(OTHER).tag(received.type().ordinal()).bytes(json);
      return;
    }
    if (!edge.layer().equals(layer)) {
      layer = edge.layer();
      out.tag(LAYER).text(layer);
    }
    if (received.eventId() == null) {
      out.tag(EDGE);
    } else {
      out.tag(EDGE_WITH_ID).fixed(hash(received));
    }
    EdgeLog.write(out, edge.op(), edge.source(), edge.target(), edge.weight(), edge.time());
  }

  public void addCommand(Origin from, byte[] json) {
    enter(from);
    out.tag(COMMAND).bytes(json);
  }

  /** Says that a record has nothing more, whether or not any of it was accepted. */
  public void endRecord(Origin from) {
    enter(from);
    out.tag(RECORD_DONE);
  }

  public boolean isEmpty() {
    return origin == null;
  }

  public int size() {
    return out.size();
  }

  /** The pack in place, with zeros after it. Later additions may show in it. */
  public byte[] padded() {
    return out.array();
  }

  public byte[] toArray() {
    return out.toArray();
  }

  private void enter(Origin from) {
    if (from.equals(origin)) {
      return;
    }
    if (origin == null
        || origin.partition() != from.partition()
        || !origin.topic().equals(from.topic())) {
      out.tag(PARTITION).text(from.topic()).number(from.partition());
    }
    out.tag(RECORD).number(from.offset());
    origin = from;
  }

  /** Gives the visitor whatever lies past the series' bookmark, and moves that on. */
  public static void read(byte @Nullable [] pack, Bookmarks bookmarks, Visitor visitor) {
    ByteReader in = Format.reader(pack);
    long series = in.fixed();
    long start = in.number();
    long bookmark = bookmarks.bookmark(series);
    long position = 0;
    EdgeLog.Entry edge = new EdgeLog.Entry();
    Map<String, Origin> done = new HashMap<>(); // One task, so one partition of each topic.
    Origin origin = new Origin("", 0, 0);
    String layer = "";
    for (int tag = in.tag(); tag != END; tag = in.hasMore() ? in.tag() : END) {
      position = start + in.position();
      Visitor taker = position > bookmark ? visitor : NOBODY;
      switch (tag) {
        case PARTITION -> origin = new Origin(in.text(), in.count(), 0);
        case RECORD -> origin = new Origin(origin.topic(), origin.partition(), in.number());
        case RECORD_DONE -> done.put(origin.topic(), origin);
        case LAYER -> layer = in.text();
        case EDGE, EDGE_WITH_ID -> {
          long eventId = tag == EDGE ? NO_EVENT_ID : in.fixed();
          edge.read(in);
          taker.edge(origin, layer, eventId, edge);
        }
        case OTHER -> taker.other(origin, Event.Type.values()[in.tag()], in.bytes());
        case COMMAND -> taker.command(origin, in.bytes());
        default -> throw new IllegalStateException("a pack holds the unknown tag " + tag);
      }
    }
    if (position > bookmark) {
      done.values().forEach(visitor::covered);
      bookmarks.bookmark(series, position);
    }
  }
}
