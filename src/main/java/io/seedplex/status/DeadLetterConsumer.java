package io.seedplex.status;

import static io.seedplex.status.StatusConsumer.retrying;

import io.seedplex.kafka.KafkaClients;
import io.seedplex.kafka.Threads;
import io.seedplex.kafka.Topic;
import io.seedplex.kafka.UnavailableException;
import io.seedplex.kafka.records.DeadLetter;
import io.seedplex.model.Limits;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.errors.WakeupException;

/**
 * A consumer that keeps {@link DeadLetters} up to date. It has a thread of its own, so that a long
 * history of letters delays neither readiness nor the status.
 */
public final class DeadLetterConsumer implements AutoCloseable {
  /** How far back a starting instance reads: past several of the longest arrays, all refused. */
  private static final long HISTORY_OFFSETS = 5L * Limits.EVENTS_PER_RECORD;

  /** The topic keeps a letter for a week, and a reason is listed for as long. */
  private static final Duration GROUP_LIFETIME = Duration.ofDays(7);

  private static final Duration READ_TIMEOUT = Duration.ofSeconds(10);

  private final DeadLetters letters = new DeadLetters();
  private final CountDownLatch historyRead = new CountDownLatch(1);
  private final KafkaConsumer<byte[], byte[]> consumer;
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(Threads.named("dead-letters"));

  /** Starts to read in the background. {@code onFatalError} receives the cause if that ends. */
  public DeadLetterConsumer(KafkaClients clients, Consumer<Throwable> onFatalError) {
    consumer = clients.consumer(Map.of());
    thread.execute(() -> run(clients.topics().name(Topic.DEAD_LETTERS), onFatalError));
  }

  /** Returns the letters, once those that were there at the start have been read. */
  public DeadLetters awaitRead() {
    try {
      if (historyRead.await(READ_TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)) {
        return letters;
      }
    } catch (InterruptedException e) {
      throw new UnavailableException("the instance is stopping", e);
    }
    throw new UnavailableException("this instance is still reading the dead letters");
  }

  private void run(String topic, Consumer<Throwable> onFatalError) {
    try (consumer) {
      Map<TopicPartition, Long> ends = seek(topic);
      while (!thread.isShutdown()) {
        if (historyRead.getCount() > 0 && hasReached(ends)) {
          historyRead.countDown();
        }
        consumer
            .poll(Duration.ofMillis(historyRead.getCount() > 0 ? 20 : 1000))
            .forEach(record -> DeadLetter.of(record).ifPresent(letters::add));
        letters.forgetGroupsBefore(Instant.now().minus(GROUP_LIFETIME));
      }
    } catch (WakeupException e) {
      // This is how close ends the thread.
    } catch (RuntimeException | OutOfMemoryError e) {
      onFatalError.accept(e);
    }
  }

  /**
   * Seeks back to the oldest dead letter that is still to be shown, and returns each partition's
   * end offset.
   */
  private Map<TopicPartition, Long> seek(String topic) {
    List<TopicPartition> partitions =
        retrying(() -> consumer.partitionsFor(topic)).stream()
            .map(info -> new TopicPartition(info.topic(), info.partition()))
            .toList();
    consumer.assign(partitions);
    Map<TopicPartition, Long> starts = retrying(() -> consumer.beginningOffsets(partitions));
    Map<TopicPartition, Long> ends = retrying(() -> consumer.endOffsets(partitions));
    ends.forEach(
        (partition, end) ->
            consumer.seek(
                partition, Math.max(starts.getOrDefault(partition, 0L), end - HISTORY_OFFSETS)));
    return ends;
  }

  private boolean hasReached(Map<TopicPartition, Long> ends) {
    return ends.entrySet().stream()
        .allMatch(end -> retrying(() -> consumer.position(end.getKey())) >= end.getValue());
  }

  @Override
  public void close() {
    consumer.wakeup();
    Threads.shutDown(thread, Duration.ofSeconds(2));
  }
}
