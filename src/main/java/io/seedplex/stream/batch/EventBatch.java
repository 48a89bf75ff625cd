package io.seedplex.stream.batch;

import com.dynatrace.hash4j.hashing.Hashing;
import io.seedplex.bytes.ByteReader;
import io.seedplex.bytes.ByteWriter;
import io.seedplex.events.Event;
import io.seedplex.events.ParsedEvent;
import io.seedplex.kafka.records.FormatVersion;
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
public final class EventBatch {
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

  private static final Visitor SKIP = new Visitor() {};

  private final ByteWriter out = FormatVersion.writer();
  private final long series;
  private final long start;
  private @Nullable RecordPosition origin;
  private @Nullable String layer;

  /** Takes the contents of a pack in order. */
  public interface Visitor {
    /** {@code edge} is valid during the call alone. */
    default void edge(
        RecordPosition origin, String layer, long eventId, EdgeChangeWriter.Entry edge) {}

    default void other(RecordPosition origin, Event.Type type, byte[] json) {}

    default void command(RecordPosition origin, byte[] json) {}

    /** All events up to the end of this record have been given. */
    default void recordDone(RecordPosition origin) {}
  }

  /** Remembers up to which byte each series has been read. */
  public interface ReadPositions {
    /** 0 for a new series. */
    long readPosition(long series);

    void readPosition(long series, long position);
  }

  /** The first of a series, whose number no other writer may have. */
  public EventBatch(long series) {
    this(series, 0);
  }

  private EventBatch(long series, long start) {
    this.series = series;
    this.start = start;
    out.fixedLong(series).varLong(start);
  }

  /** The empty pack that follows this one. */
  public EventBatch next() {
    return new EventBatch(series, start + size());
  }

  /** Ids of different layers, or of different types of event, are no repeats of each other. */
  public static long eventIdHash(ParsedEvent parsed) {
    if (parsed.eventId() == null) {
      return NO_EVENT_ID;
    }
    String layer = parsed.event() instanceof Event.Edge edge ? edge.layer() : "";
    return Hashing.xxh3_64()
            .hashStream()
            .putString(parsed.type().name())
            .putString(layer)
            .putString(parsed.eventId())
            .getAsLong()
        | 1;
  }

  public void addEvent(RecordPosition from, ParsedEvent parsed, byte[] json) {
    writeOrigin(from);
    if (!(parsed.event() instanceof Event.Edge edge)) {
      out.oneByte(OTHER).oneByte(parsed.type().ordinal()).bytes(json);
      return;
    }
    if (!edge.layer().equals(layer)) {
      layer = edge.layer();
      out.oneByte(LAYER).string(layer);
    }
    if (parsed.eventId() == null) {
      out.oneByte(EDGE);
    } else {
      out.oneByte(EDGE_WITH_ID).fixedLong(eventIdHash(parsed));
    }
    EdgeChangeWriter.write(
        out, edge.op(), edge.source(), edge.target(), edge.weight(), edge.time());
  }

  public void addCommand(RecordPosition from, byte[] json) {
    writeOrigin(from);
    out.oneByte(COMMAND).bytes(json);
  }

  /** Says that a record has nothing more, whether or not any of it was accepted. */
  public void endRecord(RecordPosition from) {
    writeOrigin(from);
    out.oneByte(RECORD_DONE);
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

  private void writeOrigin(RecordPosition from) {
    if (from.equals(origin)) {
      return;
    }
    if (origin == null
        || origin.partition() != from.partition()
        || !origin.topic().equals(from.topic())) {
      out.oneByte(PARTITION).string(from.topic()).varLong(from.partition());
    }
    out.oneByte(RECORD).varLong(from.offset());
    origin = from;
  }

  /** Gives the visitor whatever lies past the series' bookmark, and moves that on. */
  public static void read(byte @Nullable [] batch, ReadPositions bookmarks, Visitor visitor) {
    ByteReader in = FormatVersion.reader(batch);
    long series = in.fixedLong();
    long start = in.varLong();
    long bookmark = bookmarks.readPosition(series);
    long position = 0;
    EdgeChangeWriter.Entry edge = new EdgeChangeWriter.Entry();
    Map<String, RecordPosition> done = new HashMap<>(); // One task, so one partition of each topic.
    RecordPosition origin = new RecordPosition("", 0, 0);
    String layer = "";
    for (int tag = in.oneByte(); tag != END; tag = in.hasMore() ? in.oneByte() : END) {
      position = start + in.position();
      Visitor taker = position > bookmark ? visitor : SKIP;
      switch (tag) {
        case PARTITION -> origin = new RecordPosition(in.string(), in.varInt(), 0);
        case RECORD ->
            origin = new RecordPosition(origin.topic(), origin.partition(), in.varLong());
        case RECORD_DONE -> done.put(origin.topic(), origin);
        case LAYER -> layer = in.string();
        case EDGE, EDGE_WITH_ID -> {
          long eventId = tag == EDGE ? NO_EVENT_ID : in.fixedLong();
          edge.read(in);
          taker.edge(origin, layer, eventId, edge);
        }
        case OTHER -> taker.other(origin, Event.Type.values()[in.oneByte()], in.bytes());
        case COMMAND -> taker.command(origin, in.bytes());
        default -> throw new IllegalStateException("a pack holds the unknown tag " + tag);
      }
    }
    if (position > bookmark) {
      done.values().forEach(visitor::recordDone);
      bookmarks.readPosition(series, position);
    }
  }
}
