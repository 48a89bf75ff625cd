package io.seedplex.seeding.distributed;

import io.seedplex.execution.WorkerPool;
import io.seedplex.graph.LayerSnapshot;
import io.seedplex.graph.LayerSummary;
import io.seedplex.graph.SortedIds;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;

/**
 * A layer in this process. It answers requests on the job's threads, as it would on another
 * instance.
 */
public final class LocalLayer implements LayerSource {
  private final LayerSnapshot snapshot;
  private final UnaryOperator<byte[]> worker;
  private final WorkerPool workers;
  private CompletableFuture<byte[]> latest = CompletableFuture.completedFuture(new byte[0]);

  /** {@code worker} turns each request into its response. */
  public LocalLayer(LayerSnapshot snapshot, UnaryOperator<byte[]> worker, WorkerPool workers) {
    this.snapshot = snapshot;
    this.worker = worker;
    this.workers = workers;
  }

  @Override
  public LayerSummary summary() {
    return snapshot.summary();
  }

  @Override
  public SortedIds accounts() {
    return snapshot.edges().accounts();
  }

  @Override
  public LayerSnapshot fetch() {
    return snapshot;
  }

  @Override
  public synchronized CompletableFuture<byte[]> call(byte[] request) {
    latest = latest.handleAsync((response, failure) -> worker.apply(request), workers.pool());
    return latest;
  }
}
