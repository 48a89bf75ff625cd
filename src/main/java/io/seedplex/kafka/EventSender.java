package io.seedplex.kafka;

import static java.util.Objects.requireNonNull;

import io.seedplex.model.InputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.concurrent.locks.ReentrantLock;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/**
 * A transactional producer for the events that arrive over HTTP. It writes each list of events to
 * the events topic in order and in one transaction. Any thread may use it, and the calls run one at
 * a time.
 */
public final class EventSender implements AutoCloseable {
  private final KafkaClients clients;
  private final String transactionalId;
  private final Lock lock = new ReentrantLock(true);
  private volatile @Nullable Producer<byte[], byte[]> producer;

  public EventSender(KafkaClients clients, String instance) {
    this.clients = clients;
    transactionalId = clients.topics().application() + "-http-" + instance;
  }

  /**
   * Sends events that each name their own type, and returns once Kafka has committed them.
   *
   * @throws UnavailableException if the commit was not confirmed, in which case Kafka has all of
   *     the events or none
   */
  public void send(List<byte[]> events) {
    acquireLock();
    try {
      boolean reused = producer != null;
      try {
        write(events);
      } catch (KafkaException e) {
        // Brokers expire an idle transactional id, which fails a reused producer. Nothing was
        // committed, so it is safe to try once more with a new one.
        discardProducer();
        if (!reused) {
          throw e;
        }
        write(events);
      }
      requireNonNull(producer).commitTransaction();
    } catch (KafkaException e) {
      discardProducer();
      throw clients.explain(e);
    } finally {
      lock.unlock();
    }
  }

  private void write(List<byte[]> events) {
    if (producer == null) {
      int timeout = (int) KafkaClients.TIMEOUT.toMillis();
      producer =
          clients.producer(
              Map.of(
                  ProducerConfig.TRANSACTIONAL_ID_CONFIG, transactionalId,
                  ProducerConfig.TRANSACTION_TIMEOUT_CONFIG, timeout,
                  ProducerConfig.MAX_BLOCK_MS_CONFIG, timeout / 2,
                  ProducerConfig.REQUEST_TIMEOUT_MS_CONFIG, timeout / 2,
                  ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, timeout / 2));
      producer.initTransactions();
    }
    Producer<byte[], byte[]> open = producer;
    open.beginTransaction();
    String topic = clients.topics().name(Topic.EVENTS);
    List<Future<?>> sent = new ArrayList<>();
    JsonArrayBatcher batcher =
        new JsonArrayBatcher(
            array -> sent.add(open.send(new ProducerRecord<>(topic, 0, null, array))));
    events.forEach(batcher::add);
    batcher.flush();
    try {
      sent.forEach(clients::await);
    } catch (InputException | UnavailableException e) {
      throw new KafkaException(e.getMessage(), e);
    }
  }

  private void acquireLock() {
    try {
      if (!lock.tryLock(KafkaClients.TIMEOUT.toMillis(), TimeUnit.MILLISECONDS)) {
        throw new UnavailableException("Kafka has not yet taken the events of earlier requests");
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new UnavailableException("the service is stopping", e);
    }
  }

  /**
   * Closes the producer at once. The next producer aborts any transaction that this one left open.
   */
  private void discardProducer() {
    Producer<byte[], byte[]> old = producer;
    producer = null;
    if (old != null) {
      old.close(Duration.ZERO);
    }
  }

  @Override
  public void close() {
    discardProducer();
  }
}
