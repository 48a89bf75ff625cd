package io.seedplex.stream.processor;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.seedplex.kafka.Topic;
import io.seedplex.kafka.message.ChunkedMessage;
import io.seedplex.kafka.records.DeadLetter;
import io.seedplex.kafka.records.FormatVersion;
import io.seedplex.kafka.records.StatusKey;
import io.seedplex.stream.batch.RecordPosition;
import io.seedplex.stream.instance.InstanceContext;
import it.unimi.dsi.fastutil.bytes.ByteArrays;
import java.util.Locale;
import java.util.UUID;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/** A processor's way to the topics that it writes within its transaction. For the stream thread. */
public final class RecordForwarder {
  private static final int DEAD_LETTER_VALUE_BYTES = 900_000;
  private static final int DEAD_LETTER_KEY_BYTES = 4096;
  private static final int REASON_CHARACTERS = 2000;

  private final ProcessorContext<byte[], byte[]> context;
  private final String processor;
  private final InstanceContext instance;

  public RecordForwarder(
      ProcessorContext<byte[], byte[]> context, String processor, InstanceContext instance) {
    this.context = context;
    this.processor = processor;
    this.instance = instance;
  }

  /** The name of the sink from a processor to a topic. */
  public static String sink(String processor, Topic topic) {
    return processor + "-to-" + topic.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  public void send(Topic topic, byte @Nullable [] key, byte @Nullable [] value) {
    send(topic, key, value, new RecordHeaders());
  }

  /** The key is the partition's number, which the sink's partitioner reads. */
  public void toOwner(int partition, ChunkedMessage chunked) {
    chunked.forEachChunk(
        chunk -> send(Topic.WORK, Integer.toString(partition).getBytes(UTF_8), chunk));
  }

  /** Sets an entry of the status topic to some JSON, or deletes it. */
  public void status(StatusKey.Kind kind, String name, byte @Nullable [] json) {
    send(
        Topic.STATUS,
        new StatusKey(kind, name).bytes(),
        json == null ? null : FormatVersion.wrap(json));
  }

  /** Publishes JSON as a CloudEvent in binary mode. {@code type} follows {@code io.seedplex.}. */
  public void publish(Topic topic, String key, String type, byte[] json) {
    Headers headers =
        cloudEvent(type)
            .add("ce_subject", key.getBytes(UTF_8))
            .add("content-type", "application/json".getBytes(UTF_8));
    send(topic, key.getBytes(UTF_8), json, headers);
  }

  public void deadLetter(
      RecordPosition origin, byte @Nullable [] key, byte[] value, String reason) {
    Headers headers =
        cloudEvent("dead-letter")
            .add(DeadLetter.TOPIC, origin.topic().getBytes(UTF_8))
            .add(DeadLetter.PARTITION, Integer.toString(origin.partition()).getBytes(UTF_8))
            .add(DeadLetter.OFFSET, Long.toString(origin.offset()).getBytes(UTF_8))
            .add(
                DeadLetter.REASON,
                reason.substring(0, Math.min(reason.length(), REASON_CHARACTERS)).getBytes(UTF_8));
    if (value.length > DEAD_LETTER_VALUE_BYTES
        || (key != null && key.length > DEAD_LETTER_KEY_BYTES)) {
      headers.add(DeadLetter.TRUNCATED, Integer.toString(value.length).getBytes(UTF_8));
    }
    send(
        Topic.DEAD_LETTERS,
        key == null ? null : ByteArrays.trim(key, DEAD_LETTER_KEY_BYTES),
        ByteArrays.trim(value, DEAD_LETTER_VALUE_BYTES),
        headers);
    instance.meters().countDeadLetter();
  }

  /** Ends the transaction soon, since somebody is waiting for what it holds. */
  public void requestCommit() {
    context.commit();
  }

  private Headers cloudEvent(String type) {
    return new RecordHeaders()
        .add("ce_specversion", "1.0".getBytes(UTF_8))
        .add("ce_id", UUID.randomUUID().toString().getBytes(UTF_8))
        .add("ce_source", ("/" + context.applicationId()).getBytes(UTF_8))
        .add("ce_type", ("io.seedplex." + type).getBytes(UTF_8))
        .add("ce_time", instance.clock().instant().toString().getBytes(UTF_8));
  }

  private void send(Topic topic, byte @Nullable [] key, byte @Nullable [] value, Headers headers) {
    context.forward(
        new Record<>(key, value, instance.clock().millis(), headers), sink(processor, topic));
  }
}
