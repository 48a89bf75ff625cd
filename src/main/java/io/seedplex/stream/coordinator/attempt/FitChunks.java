package io.seedplex.stream.coordinator.attempt;

import io.seedplex.graph.EdgeWriter;
import io.seedplex.kafka.message.Message;
import io.seedplex.kafka.message.MessageSender;
import io.seedplex.learning.FitWriter;
import io.seedplex.stream.batch.EdgeChangeWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CancellationException;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * The {@link FitWriter} of a job that learns. The job's thread encodes the fit's tables into chunks
 * of edge changes, and the stream thread takes them out and stores them, since no other thread may
 * write in its transactions. The queue between the two is bounded, so a large fit is never in this
 * instance's heap whole.
 */
public final class FitChunks implements FitWriter {
  /** With chunks of about 256 KB, this bounds both the queue and one step of the stream thread. */
  private static final int CAPACITY = 16;

  private static final int POLL_MILLIS = 50;

  private final BlockingQueue<Chunk> queue = new ArrayBlockingQueue<>(CAPACITY);
  private final MessageSender sender;
  private final BooleanSupplier cancelled;
  private @Nullable EdgeChangeWriter table;

  /** A chunk of a layer's strengths or, if {@code layer} is null, of the unprompted chances. */
  public record Chunk(@Nullable String layer, byte[] bytes) {}

  FitChunks(MessageSender sender, BooleanSupplier cancelled) {
    this.sender = sender;
    this.cancelled = cancelled;
  }

  @Override
  public EdgeWriter layer(String name, long maxRows) {
    return nextTable(name);
  }

  @Override
  public EdgeWriter unprompted() {
    return nextTable(null);
  }

  /** Queues the learned values that are still buffered, for the stream thread to store. */
  void flush() {
    if (table != null) {
      table.flush();
    }
  }

  /** Removes the chunks that are queued now. The stream thread calls it. */
  public List<Chunk> drain() {
    List<Chunk> chunks = new ArrayList<>();
    queue.drainTo(chunks);
    return chunks;
  }

  private EdgeWriter nextTable(@Nullable String layer) {
    flush();
    table = new EdgeChangeWriter((bytes, erases) -> put(new Chunk(layer, bytes)));
    return table;
  }

  private void put(Chunk chunk) {
    try {
      while (!queue.offer(chunk, POLL_MILLIS, TimeUnit.MILLISECONDS)) {
        if (cancelled.getAsBoolean()) {
          throw new CancellationException();
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException("interrupted");
    }
    sender.toCoordinator(new Message.WakeUp());
  }
}
