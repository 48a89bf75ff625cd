package io.seedplex.seeding.distributed;

import io.seedplex.execution.JobResources;
import io.seedplex.graph.LayerSnapshot;
import io.seedplex.graph.LayerSummary;
import io.seedplex.graph.SortedIds;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/** A layer in this process. It answers on the job's pool, as it would on another instance. */
public final class LocalLayer implements LayerSource {
  private final LayerSnapshot snapshot;
  private final LayerWorker worker;
  private final Executor pool;
  private CompletableFuture<byte[]> latest = CompletableFuture.completedFuture(new byte[0]);

  public LocalLayer(LayerSnapshot snapshot, JobResources resources) {
    this.snapshot = snapshot;
    worker = new LayerWorker(snapshot, resources);
    pool = resources.workers().pool();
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
  public synchronized CompletableFuture<byte[]> call(byte[] question) {
    latest = latest.handleAsync((answer, failure) -> worker.answer(question), pool);
    return latest;
  }
}
