package io.seedplex.stream.processor;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.seedplex.kafka.message.ChunkedMessage;
import io.seedplex.kafka.records.DeadLetter;
import io.seedplex.kafka.records.StatusKey;
import io.seedplex.model.InputException;
import io.seedplex.stream.batch.RecordPosition;
import io.seedplex.stream.instance.InstanceContext;
import it.unimi.dsi.fastutil.bytes.ByteArrays;
import java.util.UUID;
import org.apache.kafka.common.header.Headers;
import org.apache.kafka.common.header.internals.RecordHeaders;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * A processor's typed access to its sinks. What it forwards is committed in the same transaction as
 * the processor's store. Only the stream thread uses it.
 *
 * @param context has the output types {@code Object} because the sinks differ in theirs; {@link
 *     TypedTopic} checks them instead
 * @param processor the name of the processor's node
 */
public record RecordForwarder(
    ProcessorContext<Object, Object> context, String processor, InstanceContext instance) {
  // A dead letter is truncated to these sizes, so that it always fits a record.
  private static final int DEAD_LETTER_VALUE_BYTES = 900_000;
  private static final int DEAD_LETTER_KEY_BYTES = 4096;
  private static final int REASON_CHARACTERS = 2000;

  public <K, V> void send(TypedTopic<K, V> topic, @Nullable K key, @Nullable V value) {
    send(topic, key, value, new RecordHeaders());
  }

  /** Sends a message to the task that owns one partition of the work topic. */
  public void toOwner(int partition, ChunkedMessage chunked) {
    chunked.forEachChunk(chunk -> send(TypedTopic.WORK, Integer.toString(partition), chunk));
  }

  /** Sets an entry of the status topic, or deletes it if {@code json} is null. */
  public void status(StatusKey.Kind kind, String name, byte @Nullable [] json) {
    send(TypedTopic.STATUS, new StatusKey(kind, name), json);
  }

  /** Publishes JSON as a CloudEvent in binary mode, whose type is {@code io.seedplex.<type>}. */
  public void publish(TypedTopic<String, byte[]> topic, String key, String type, byte[] json) {
    Headers headers = cloudEvent(type).add("ce_subject", utf8(key));
    send(topic, key, json, headers.add("content-type", utf8("application/json")));
  }

  /**
   * Sends a refused event to the dead-letter topic, with its origin and the reason as headers.
   *
   * @param index the event's place in its record's array, if that is known
   */
  public void deadLetter(
      RecordPosition origin,
      byte @Nullable [] key,
      @Nullable Integer index,
      byte[] value,
      InputException cause) {
    String reason = String.valueOf(cause.getMessage());
    Headers headers =
        cloudEvent("dead-letter")
            .add(DeadLetter.TOPIC, utf8(origin.topic()))
            .add(DeadLetter.PARTITION, utf8(origin.partition()))
            .add(DeadLetter.OFFSET, utf8(origin.offset()))
            .add(
                DeadLetter.REASON,
                utf8(reason.substring(0, Math.min(reason.length(), REASON_CHARACTERS))));
    if (index != null) {
      headers.add(DeadLetter.INDEX, utf8(index));
    }
    if (value.length > DEAD_LETTER_VALUE_BYTES
        || (key != null && key.length > DEAD_LETTER_KEY_BYTES)) {
      headers.add(DeadLetter.TRUNCATED, utf8(value.length));
    }
    byte[] shortKey = key == null ? null : ByteArrays.trim(key, DEAD_LETTER_KEY_BYTES);
    send(
        TypedTopic.DEAD_LETTERS,
        shortKey,
        ByteArrays.trim(value, DEAD_LETTER_VALUE_BYTES),
        headers);
    instance.meters().countDeadLetter();
  }

  /**
   * Asks Kafka Streams to commit before the interval is over, because someone awaits the output.
   */
  public void requestCommit() {
    context.commit();
  }

  private Headers cloudEvent(String type) {
    return new RecordHeaders()
        .add("ce_specversion", utf8("1.0"))
        .add("ce_id", utf8(UUID.randomUUID()))
        .add("ce_source", utf8("/" + context.applicationId()))
        .add("ce_type", utf8("io.seedplex." + type))
        .add("ce_time", utf8(instance.clock().instant()));
  }

  private <K, V> void send(
      TypedTopic<K, V> topic, @Nullable K key, @Nullable V value, Headers headers) {
    context.forward(
        new Record<>(key, value, instance.clock().millis(), headers), topic.sinkName(processor));
  }

  private static byte[] utf8(Object value) {
    return value.toString().getBytes(UTF_8);
  }
}
