package io.seedplex.stream.coordinator.catchup;

import io.seedplex.kafka.Threads;
import io.seedplex.kafka.Topic;
import io.seedplex.kafka.UnavailableException;
import java.time.Duration;
import java.util.Collection;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.apache.kafka.common.TopicPartition;

/**
 * A barrier that lets a thread wait until the coordinator has applied every input record that was
 * committed before the wait began. A job waits here before its snapshot, and so does a request that
 * must see earlier commands. Any thread but the stream thread may use it.
 *
 * <p>Waiting for each partition's end offset is not enough, because the last offsets may belong to
 * transaction markers or aborted records, which the coordinator never sees. So the barrier reads
 * the remaining offsets with an {@link OffsetProbe}, and waits only for the committed records that
 * it finds.
 */
public final class InputBarrier {
  private static final Duration POLL_INTERVAL = Duration.ofMillis(5);
  private static final Duration RETRY_INTERVAL = Duration.ofMillis(500);

  private final OffsetProbe probe;
  private final ToLongFunction<TopicPartition> nextToApply;

  /**
   * {@code nextToApply} gives the offset after the last record that the coordinator has applied.
   */
  public InputBarrier(OffsetProbe probe, ToLongFunction<TopicPartition> nextToApply) {
    this.probe = probe;
    this.nextToApply = nextToApply;
  }

  /**
   * Waits for these topics, through any outage of Kafka. It tells {@code onWait} what it is waiting
   * for, in words for a user.
   *
   * @throws CancellationException once {@code cancelled} is true
   */
  public void await(Collection<Topic> topics, BooleanSupplier cancelled, Consumer<String> onWait) {
    Consumer<String> beforeWait =
        reason -> {
          if (cancelled.getAsBoolean()) {
            throw new CancellationException();
          }
          onWait.accept(reason);
        };
    while (true) {
      try {
        beforeWait.accept("waiting for Kafka");
        probe.endOffsets(topics).forEach((partition, end) -> await(partition, end, beforeWait));
        return;
      } catch (UnavailableException e) {
        Threads.pause(RETRY_INTERVAL);
      }
    }
  }

  private void await(TopicPartition partition, long end, Consumer<String> beforeWait) {
    OffsetProbe.Scan scan = new OffsetProbe.Scan(-1, 0);
    while (true) {
      long next = nextToApply.applyAsLong(partition);
      long unknownFrom = Math.max(next, scan.position());
      if (next <= scan.lastRecord()) {
        beforeWait.accept("catching up with " + partition);
        Threads.pause(POLL_INTERVAL);
      } else if (unknownFrom >= end) {
        return;
      } else {
        beforeWait.accept("waiting for a producer's open transaction on " + partition);
        scan = probe.scan(partition, unknownFrom, end);
      }
    }
  }
}
