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
 * A layer that its owner has opened for an attempt. Its edges or ids cross Kafka only if the owner
 * is another instance and they have changed since they last did.
 */
final class RemoteLayer implements LayerSource {
  private static final byte[] NO_QUESTION = {};

  private final LayerStatus status;
  private final Message.Open marker;
  private final Message.Opened opened;
  private final PendingCalls calls;
  private final LayerCache cache;
  private final InstanceContext instance;
  private volatile @Nullable SortedIds accounts;
  private volatile @Nullable EdgeTable edges;

  RemoteLayer(
      LayerStatus status,
      Message.Open marker,
      Message.Opened opened,
      PendingCalls calls,
      LayerCache cache,
      InstanceContext instance) {
    this.status = status;
    this.marker = marker;
    this.opened = opened;
    this.calls = calls;
    this.cache = cache;
    this.instance = instance;
    LayerSnapshot local = instance.snapshots().get(marker);
    LayerCache.Copy copy = cache.get(marker.layer(), opened.digest());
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
    gather(false).join();
    return requireNonNull(accounts);
  }

  @Override
  public LayerSnapshot fetch() {
    gather(true).join();
    return new LayerSnapshot(summary(), requireNonNull(edges), marker.asOf());
  }

  @Override
  public CompletableFuture<byte[]> call(byte[] question) {
    // Whatever the engine chains to the answer must not run on the stream thread.
    return call(Message.Want.ANSWER, question)
        .thenApplyAsync(answer -> answer, instance.builders());
  }

  /** The heap that {@link #gather} takes, with the bytes that are on their way. */
  long bytesToGather(boolean whole) {
    return has(whole) ? 0 : 48L * summary().accounts() + (whole ? 32L * summary().edges() : 0);
  }

  /** Brings the ids here, or the whole layer. */
  CompletableFuture<?> gather(boolean whole) {
    if (has(whole)) {
      return CompletableFuture.allOf();
    }
    return call(whole ? Message.Want.EDGES : Message.Want.ACCOUNTS, NO_QUESTION)
        .thenAcceptAsync(
            bytes -> {
              EdgeTable table = whole ? EdgeTable.read(new ByteReader(bytes)) : null;
              SortedIds ids =
                  table == null ? SortedIds.read(new ByteReader(bytes)) : table.accounts();
              cache.put(marker.layer(), new LayerCache.Copy(opened.digest(), ids, table));
              accounts = ids;
              edges = table;
            },
            instance.builders());
  }

  /** The edges with their times, which a copy may lack in their latest form. */
  byte[] bytes() {
    return call(Message.Want.EDGES, NO_QUESTION).join();
  }

  private boolean has(boolean whole) {
    return (whole ? edges : accounts) != null;
  }

  private CompletableFuture<byte[]> call(Message.Want want, byte[] question) {
    return calls.call(status.partition(), marker.layer(), want, question);
  }
}
