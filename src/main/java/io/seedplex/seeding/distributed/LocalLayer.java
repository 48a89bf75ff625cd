package io.seedplex.seeding.distributed;

import io.seedplex.execution.JobResources;
import io.seedplex.execution.WorkerPool;
import io.seedplex.graph.Layer;
import io.seedplex.graph.LayerSnapshot;
import io.seedplex.graph.LayerSummary;
import io.seedplex.graph.SortedIds;
import io.seedplex.model.Command;
import java.time.Instant;
import java.util.concurrent.CompletableFuture;

/**
 * A layer in this process. It answers requests on the job's threads, as it would on another
 * instance.
 */
public final class LocalLayer implements LayerSource {
  private final LayerSnapshot snapshot;
  private final LayerWorker worker;
  private final WorkerPool workers;
  private CompletableFuture<byte[]> latest = CompletableFuture.completedFuture(new byte[0]);

  public LocalLayer(Layer layer, Command command, Instant asOf, JobResources resources) {
    snapshot = layer.snapshot(command.overridesFor(layer.name()), asOf);
    worker = new LayerWorker(snapshot, resources);
    workers = resources.workers();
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
    latest = latest.handleAsync((response, failure) -> worker.answer(request), workers.pool());
    return latest;
  }
}
