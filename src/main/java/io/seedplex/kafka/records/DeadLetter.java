package io.seedplex.kafka.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.Optional;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;

/**
 * The origin of a refused event and the reason for refusing it, as read from the headers of a
 * dead-letter record. The event itself may name a person, and so is left out.
 */
public record DeadLetter(Instant time, String topic, int partition, long offset, String reason) {
  public static final String TOPIC = "seedplex-topic";
  public static final String PARTITION = "seedplex-partition";
  public static final String OFFSET = "seedplex-offset";
  public static final String REASON = "seedplex-reason";

  /** This header is present if the key or value was truncated. It holds the value's full length. */
  public static final String TRUNCATED = "seedplex-truncated";

  /** Reads a record's headers. The result is empty for a record that another program wrote. */
  public static Optional<DeadLetter> of(ConsumerRecord<byte[], byte[]> record) {
    try {
      return Optional.of(
          new DeadLetter(
              Instant.ofEpochMilli(record.timestamp()),
              header(record, TOPIC),
              Integer.parseInt(header(record, PARTITION)),
              Long.parseLong(header(record, OFFSET)),
              header(record, REASON)));
    } catch (NumberFormatException e) {
      return Optional.empty();
    }
  }

  private static String header(ConsumerRecord<byte[], byte[]> record, String name) {
    Header header = record.headers().lastHeader(name);
    return header == null || header.value() == null ? "" : new String(header.value(), UTF_8);
  }
}
