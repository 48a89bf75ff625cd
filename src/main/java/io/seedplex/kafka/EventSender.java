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

/** Sends lists of events that say their own type: each list in order, and all of it or none. */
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
   * Returns once Kafka has committed them.
   *
   * @throws UnavailableException if it has not said so, in which case it has all of them or none
   */
  public void send(List<byte[]> events) {
    acquireLock();
    try {
      boolean reused = producer != null;
      try {
        write(events);
      } catch (KafkaException e) {
        // Brokers forget an idle transactional id. Nothing was committed, so a second try is safe.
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
    List<Future<?>> sent = new ArrayList<>();
    JsonArrayBatcher records =
        new JsonArrayBatcher(
            value ->
                sent.add(
                    open.send(
                        new ProducerRecord<>(
                            clients.topics().name(Topic.EVENTS), 0, null, value))));
    events.forEach(records::add);
    records.flush();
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

  /** The next producer's start ends whatever transaction this one left open. */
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
