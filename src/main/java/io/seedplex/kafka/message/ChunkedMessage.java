package io.seedplex.kafka.message;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.seedplex.bytes.ByteReader;
import io.seedplex.bytes.ByteWriter;
import io.seedplex.events.Json;
import io.seedplex.kafka.records.FormatVersion;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A message with its bulk, which may be of any size. It travels as one record or several. */
public record ChunkedMessage(Message message, byte[] payload) {
  private static final int PIECE_BYTES = 900_000;
  private static final ObjectMapper MAPPER = mapper();

  public ChunkedMessage(Message message) {
    this(message, new byte[0]);
  }

  private static ObjectMapper mapper() {
    ObjectMapper mapper = Json.MAPPER.copy();
    Stream.of(Message.class, Message.ToOwner.class, Message.Reply.class, Action.class)
        .forEach(type -> mapper.registerSubtypes(type.getPermittedSubclasses()));
    return mapper;
  }

  /** Gives the value of each record, in order. {@link Assembler} puts them together again. */
  public void forEachChunk(Consumer<byte[]> action) {
    byte[] head;
    try {
      head = MAPPER.writeValueAsBytes(message);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
    long id = ThreadLocalRandom.current().nextLong();
    int total = Math.addExact(head.length, payload.length);
    for (int from = 0; from < total; ) {
      int to = from + Math.min(PIECE_BYTES, total - from);
      ByteWriter chunk =
          FormatVersion.writer()
              .fixedLong(id)
              .varLong(head.length)
              .varLong(payload.length)
              .varLong(from);
      chunk.raw(head, Math.min(from, head.length), Math.min(to, head.length));
      chunk.raw(payload, Math.max(from - head.length, 0), Math.max(to - head.length, 0));
      action.accept(chunk.toArray());
      from = to;
    }
  }

  /** Makes parcels of the records of one topic partition. For one thread. */
  public static final class Assembler {
    /** More than this many parcels under way at once can only be those of senders that died. */
    private static final int MOST_UNDER_WAY = 64;

    private final Map<Long, List<ByteReader>> underWay = new LinkedHashMap<>();

    /** The parcel that this record completes, if any. One whose start was missed is dropped. */
    public @Nullable ChunkedMessage add(byte @Nullable [] record) {
      ByteReader chunk = FormatVersion.reader(record);
      long id = chunk.fixedLong();
      int headBytes = chunk.varInt();
      int payloadBytes = chunk.varInt();
      int from = chunk.varInt();
      List<ByteReader> chunks = from == 0 ? new ArrayList<>() : underWay.remove(id);
      if (chunks == null || from != chunks.size() * PIECE_BYTES) {
        return null;
      }
      chunks.add(chunk);
      if (headBytes + payloadBytes - from <= PIECE_BYTES) {
        return join(chunks, new byte[headBytes], new byte[payloadBytes]);
      }
      underWay.put(id, chunks);
      if (underWay.size() > MOST_UNDER_WAY) {
        underWay.remove(underWay.keySet().iterator().next());
      }
      return null;
    }

    private static ChunkedMessage join(List<ByteReader> chunks, byte[] head, byte[] payload) {
      ByteBuffer headLeft = ByteBuffer.wrap(head);
      ByteBuffer bulkLeft = ByteBuffer.wrap(payload);
      for (ByteReader chunk : chunks) {
        int length = chunk.array().length - chunk.position();
        int ofHead = Math.min(length, headLeft.remaining());
        headLeft.put(chunk.array(), chunk.position(), ofHead);
        bulkLeft.put(chunk.array(), chunk.position() + ofHead, length - ofHead);
      }
      try {
        return new ChunkedMessage(MAPPER.readValue(head, Message.class), payload);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  }
}
