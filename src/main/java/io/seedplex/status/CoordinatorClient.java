package io.seedplex.status;

import io.seedplex.kafka.KafkaClients;
import io.seedplex.kafka.Topic;
import io.seedplex.kafka.UnavailableException;
import io.seedplex.kafka.message.Action;
import io.seedplex.kafka.message.Message;
import io.seedplex.kafka.message.MessageProducer;
import io.seedplex.kafka.records.Receipt;
import io.seedplex.kafka.records.RefusedException;
import io.seedplex.model.TimeSpan;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import java.util.function.Function;

/**
 * The way to the coordinator, wherever it runs: requests go in through Kafka, and the status comes
 * back.
 */
public final class CoordinatorClient implements AutoCloseable {
  private final ClusterStatus status = new ClusterStatus();
  private final StatusConsumer consumer;
  private final MessageProducer producer;
  private final Duration timeout;

  /**
   * {@code patience} is how long a request waits for the coordinator. {@code onDeath} is told why,
   * should the status become unreadable.
   */
  public CoordinatorClient(
      KafkaClients clients, Duration timeout, Consumer<Throwable> onFatalError) {
    this.timeout = timeout;
    producer = new MessageProducer(clients);
    consumer = new StatusConsumer(clients, status, onFatalError);
  }

  public MessageProducer producer() {
    return producer;
  }

  public boolean isCaughtUp() {
    return consumer.isCaughtUp();
  }

  /** The status as this process has it, which may be a moment behind. */
  public ClusterStatus status() {
    if (!isCaughtUp()) {
      throw new UnavailableException("this instance is still reading the status");
    }
    return status;
  }

  /**
   * Looks something up, and says that it is absent only once the coordinator has read every command
   * that was sent before, and the status here shows them.
   */
  public <T> Optional<T> find(Function<ClusterStatus, Optional<T>> lookup) {
    return lookup
        .apply(status())
        .or(() -> lookup.apply(request(new Action.CatchUp(List.of(Topic.COMMANDS)))));
  }

  /**
   * Has the coordinator act, and returns the status with the effect in it.
   *
   * @throws RefusedException if it will not
   * @throws UnavailableException if it has not answered, though it may still act
   */
  public ClusterStatus request(Action action) {
    String id = UUID.randomUUID().toString();
    CompletableFuture<Receipt> answer = status.expectReceipt(id);
    try {
      producer.toCoordinator(new Message.Request(id, action));
      Receipt receipt = await(answer);
      if (receipt.refused() != null) {
        throw new RefusedException(receipt.refused(), receipt.message());
      }
      return status;
    } finally {
      status.forgetReceipt(id);
    }
  }

  private Receipt await(CompletableFuture<Receipt> answer) {
    try {
      return answer.get(timeout.toMillis(), TimeUnit.MILLISECONDS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new UnavailableException("the wait for the coordinator was interrupted", e);
    } catch (TimeoutException | ExecutionException e) {
      throw new UnavailableException(
          "no instance of the service has answered within "
              + new TimeSpan(timeout.toMillis())
              + "; the request may still take effect once one does",
          e);
    }
  }

  @Override
  public void close() {
    producer.close();
    consumer.close();
  }
}
