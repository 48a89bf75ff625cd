package io.seedplex.stream.coordinator.catchup;

import io.seedplex.execution.Progress;
import io.seedplex.kafka.Threads;
import io.seedplex.kafka.Topic;
import io.seedplex.kafka.UnavailableException;
import java.time.Duration;
import java.util.Collection;
import java.util.concurrent.CancellationException;
import java.util.function.ToLongFunction;
import org.apache.kafka.common.TopicPartition;

/**
 * Waits until the coordinator has applied every event that was committed before now.
 *
 * <p>Reaching each partition's end offset would be enough, but may never happen: the markers of
 * transactions and aborted records take offsets too. So the rest of the way, a probe shows that no
 * committed record is left.
 */
public final class InputBarrier {
  private static final Duration PAUSE = Duration.ofMillis(5);

  private final OffsetProbe probe;
  private final ToLongFunction<TopicPartition> nextToApply;

  public InputBarrier(OffsetProbe probe, ToLongFunction<TopicPartition> nextToApply) {
    this.probe = probe;
    this.nextToApply = nextToApply;
  }

  public void await(Collection<Topic> topics, Progress progress) {
    while (true) {
      try {
        check(progress, "waiting for Kafka");
        probe.endOffsets(topics).forEach((partition, end) -> await(partition, end, progress));
        return;
      } catch (UnavailableException e) {
        Threads.pause(PAUSE.multipliedBy(100)); // Until it is cancelled.
      }
    }
  }

  private void await(TopicPartition partition, long end, Progress progress) {
    long lastRecord = -1;
    long clearTo = 0;
    while (true) {
      long next = nextToApply.applyAsLong(partition);
      if (next <= lastRecord) {
        check(progress, "catching up with " + partition);
        Threads.pause(PAUSE);
      } else if (Math.max(next, clearTo) >= end) {
        return;
      } else {
        check(progress, "waiting for a producer's open transaction on " + partition);
        OffsetProbe.Scan scan = probe.scan(partition, Math.max(next, clearTo), end);
        lastRecord = scan.lastRecord();
        clearTo = scan.position();
      }
    }
  }

  private static void check(Progress progress, String phase) {
    if (progress.isCancelled()) {
      throw new CancellationException();
    }
    progress.report(phase, 0);
  }
}
