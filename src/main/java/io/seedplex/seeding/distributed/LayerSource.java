package io.seedplex.seeding.distributed;

import io.seedplex.graph.LayerSnapshot;
import io.seedplex.graph.LayerSummary;
import io.seedplex.graph.SortedIds;
import java.util.concurrent.CompletableFuture;

/**
 * One of a job's layers, whether it is in this process or on another instance. Methods may block,
 * and they throw once the job is cancelled or the layer's owner is lost.
 */
public interface LayerSource {
  LayerSummary summary();

  /** Returns the layer's ids, without its edges. */
  SortedIds accounts();

  /** Copies the whole layer to this process. Use it only if the multiplex fits one instance. */
  LayerSnapshot fetch();

  /**
   * Sends a request to this job's {@link LayerWorker} for the layer, and returns the response. A
   * layer answers its requests one at a time, in the order in which they were sent.
   */
  CompletableFuture<byte[]> call(byte[] request);
}
