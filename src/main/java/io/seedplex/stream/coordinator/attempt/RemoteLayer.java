package io.seedplex.stream.coordinator.attempt;

import static java.util.Objects.requireNonNull;

import io.seedplex.bytes.ByteReader;
import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.LayerSnapshot;
import io.seedplex.graph.LayerSummary;
import io.seedplex.graph.SortedIds;
import io.seedplex.kafka.message.Message;
import io.seedplex.kafka.records.LayerStatus;
import io.seedplex.seeding.distributed.LayerSource;
import io.seedplex.stream.instance.InstanceContext;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The engine's handle on a layer snapshot that is held by the layer's owner. Its edges or ids are
 * fetched through Kafka only if the owner is another instance and the {@link LayerCache} has no
 * current copy. The job's threads use it.
 */
final class RemoteLayer implements LayerSource {
  private static final byte[] NO_PAYLOAD = {};

  private final LayerStatus status;
  private final Message.OpenSnapshot request;
  private final Message.SnapshotOpened opened;
  private final Message.CallType requestType;
  private final PendingCalls calls;
  private final LayerCache cache;
  private final InstanceContext instance;
  private volatile @Nullable SortedIds accounts;
  private volatile @Nullable EdgeTable edges;

  /** {@code requestType} says who answers a {@link #call}: the owner's worker, or its learner. */
  RemoteLayer(
      LayerStatus status,
      Message.OpenSnapshot request,
      Message.SnapshotOpened opened,
      Message.CallType requestType,
      PendingCalls calls,
      LayerCache cache,
      InstanceContext instance) {
    this.status = status;
    this.request = request;
    this.opened = opened;
    this.requestType = requestType;
    this.calls = calls;
    this.cache = cache;
    this.instance = instance;
    LayerSnapshot local = instance.snapshots().get(request);
    LayerCache.Copy copy = cache.get(request.layer(), opened.digest());
    if (local != null) {
      accounts = local.edges().accounts();
      edges = local.edges();
    } else if (copy != null) {
      accounts = copy.accounts();
      edges = copy.edges();
    }
  }

  LayerStatus status() {
    return status;
  }

  @Override
  public LayerSummary summary() {
    return opened.summary();
  }

  @Override
  public SortedIds accounts() {
    prefetch(false).join();
    return requireNonNull(accounts);
  }

  @Override
  public LayerSnapshot fetch() {
    prefetch(true).join();
    return new LayerSnapshot(summary(), requireNonNull(edges), request.asOf());
  }

  @Override
  public CompletableFuture<byte[]> call(byte[] payload) {
    // Whatever the engine chains to the answer must not run on the stream thread.
    return call(requestType, payload).thenApplyAsync(answer -> answer, instance.builders());
  }

  /** Estimates the heap that {@link #prefetch} needs, including the encoded bytes in transit. */
  long bytesToPrefetch(boolean whole) {
    return has(whole) ? 0 : 48L * summary().accounts() + (whole ? 32L * summary().edges() : 0);
  }

  /** Fetches the account ids, or the whole layer, unless this instance has them already. */
  CompletableFuture<?> prefetch(boolean whole) {
    if (has(whole)) {
      return CompletableFuture.allOf();
    }
    return call(whole ? Message.CallType.EDGES : Message.CallType.ACCOUNTS, NO_PAYLOAD)
        .thenAcceptAsync(
            bytes -> {
              EdgeTable table = whole ? EdgeTable.read(new ByteReader(bytes)) : null;
              SortedIds ids =
                  table == null ? SortedIds.read(new ByteReader(bytes)) : table.accounts();
              cache.put(request.layer(), new LayerCache.Copy(opened.digest(), ids, table));
              accounts = ids;
              edges = table;
            },
            instance.builders());
  }

  /**
   * Fetches the edges from the owner for an export. A cached copy will not do, because the hash by
   * which it counts as current ignores the edges' times in a layer that does not age.
   */
  byte[] fetchEncodedEdges() {
    return call(Message.CallType.EDGES, NO_PAYLOAD).join();
  }

  boolean hasFitTable() {
    return request.fitTable() != null;
  }

  byte[] fetchEncodedFitTable() {
    return call(Message.CallType.FIT_TABLE, NO_PAYLOAD).join();
  }

  private boolean has(boolean whole) {
    return (whole ? edges : accounts) != null;
  }

  private CompletableFuture<byte[]> call(Message.CallType type, byte[] payload) {
    return calls.call(status.partition(), request.layer(), type, payload);
  }
}
