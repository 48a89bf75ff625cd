package io.seedplex.stream.processor;

import java.time.Duration;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.jspecify.annotations.Nullable;

/**
 * A processor's wall-clock punctuation, which can be started and stopped. Only the stream thread
 * uses it.
 *
 * <p>Start it only after the task has processed a record. Kafka fences an instance that has lost
 * its tasks when that instance commits offsets in a transaction, and a task has no offsets to
 * commit before its first record. Whatever a punctuation wrote until then would be committed even
 * after another instance had taken over.
 *
 * <p>Stop it when the processor closes. Kafka Streams may initialize the same processor again on a
 * restored store, and does not cancel its punctuations.
 */
public final class PunctuationTimer {
  private final Duration interval;
  private @Nullable Cancellable running;

  public PunctuationTimer(Duration interval) {
    this.interval = interval;
  }

  /** Schedules {@code tick}, unless the timer is already running. */
  public void start(ProcessingContext context, Runnable tick) {
    if (running == null) {
      running = context.schedule(interval, PunctuationType.WALL_CLOCK_TIME, now -> tick.run());
    }
  }

  public void stop() {
    if (running != null) {
      running.cancel();
      running = null;
    }
  }
}
