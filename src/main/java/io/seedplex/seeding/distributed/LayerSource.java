package io.seedplex.seeding.distributed;

import io.seedplex.graph.LayerSnapshot;
import io.seedplex.graph.LayerSummary;
import io.seedplex.graph.SortedIds;
import java.util.concurrent.CompletableFuture;

/**
 * One of a job's layers, wherever it is held: in this process, or by another instance. Methods may
 * block, and throw once the job is cancelled or the holder is lost.
 */
public interface LayerSource {
  LayerSummary summary();

  /** The layer's ids, without its edges. */
  SortedIds accounts();

  /** Brings the whole layer here. Only for a multiplex that fits one instance. */
  LayerSnapshot fetch();

  /**
   * Puts a question to this job's {@link LayerWorker} beside the layer. One layer answers its
   * questions one at a time, in the order of asking.
   */
  CompletableFuture<byte[]> call(byte[] question);
}
