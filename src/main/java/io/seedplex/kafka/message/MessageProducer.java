package io.seedplex.kafka.message;

import io.seedplex.kafka.KafkaClients;
import io.seedplex.kafka.Threads;
import io.seedplex.kafka.Topic;
import io.seedplex.kafka.TopicNames;
import java.time.Duration;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerConfig;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.KafkaException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The {@link MessageSender} that writes to Kafka. Any thread may call it, and a thread of its own
 * does the sending. It retries for as long as an outage lasts, so no message is dropped.
 */
public final class MessageProducer implements MessageSender, AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(MessageProducer.class);

  private final TopicNames topics;
  private final Producer<byte[], byte[]> producer;
  private final ExecutorService thread =
      Executors.newSingleThreadExecutor(Threads.named("messages"));
  private final AtomicLong sentBytes = new AtomicLong();

  public MessageProducer(KafkaClients clients) {
    topics = clients.topics();
    producer =
        clients.producer(
            Map.of(
                ProducerConfig.DELIVERY_TIMEOUT_MS_CONFIG, Integer.MAX_VALUE,
                ProducerConfig.MAX_BLOCK_MS_CONFIG, Integer.MAX_VALUE));
  }

  @Override
  public void send(Topic topic, int partition, ChunkedMessage chunked) {
    try {
      thread.execute(
          () ->
              chunked.forEachChunk(chunk -> send(topics.name(topic), partition, chunk.toBytes())));
    } catch (RejectedExecutionException e) {
      LOG.debug("Not sent while stopping: {}", chunked.message().getClass().getSimpleName());
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback logs any failure.
  private void send(String topic, int partition, byte[] chunk) {
    sentBytes.addAndGet(chunk.length);
    try {
      producer.send(
          new ProducerRecord<>(topic, partition, null, chunk),
          (sent, failure) -> {
            if (failure != null) {
              warn(topic, failure);
            }
          });
    } catch (KafkaException | IllegalStateException e) {
      warn(topic, e);
    }
  }

  @Override
  public CompletableFuture<?> delivered() {
    return CompletableFuture.runAsync(producer::flush, thread);
  }

  private void warn(String topic, Exception failure) {
    if (!thread.isShutdown()) {
      LOG.warn("Could not send to {}: {}", topic, failure.toString());
    }
  }

  /** Returns the bytes sent so far, before compression. */
  public long sentBytes() {
    return sentBytes.get();
  }

  @Override
  public void close() {
    Threads.shutDown(thread, Duration.ofSeconds(2));
    producer.close(Duration.ofSeconds(2));
  }
}
