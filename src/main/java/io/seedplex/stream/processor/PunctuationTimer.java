package io.seedplex.stream.processor;

import java.time.Duration;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ProcessingContext;
import org.jspecify.annotations.Nullable;

/**
 * A processor's timer. For the stream thread.
 *
 * <p>Start it only once the task has had a record. Kafka turns back an instance that has lost its
 * tasks by the offsets in its transactions, and a task has none to commit before its first record.
 * What a timer wrote until then would be committed even over the writes of a successor.
 *
 * <p>Stop it when the processor closes. Kafka Streams may start the same task again on a restored
 * store, and leaves its timers running.
 */
public final class PunctuationTimer {
  private final Duration interval;
  private @Nullable Cancellable running;

  public PunctuationTimer(Duration interval) {
    this.interval = interval;
  }

  /** Does nothing if it is running. */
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
