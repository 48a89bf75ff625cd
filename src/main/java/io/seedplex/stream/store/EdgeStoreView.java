package io.seedplex.stream.store;

import io.seedplex.bytes.ByteReader;
import io.seedplex.graph.EdgeTable;
import io.seedplex.memory.HeapBudget;
import io.seedplex.model.Ageing;
import io.seedplex.stream.instance.InstanceContext;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.UnaryOperator;

/**
 * The compact graph of some {@link EdgeChunks}, up to a place in their tail. The stream thread
 * copies the chunks that are new to it, and a builder merges them into the table that it has.
 */
final class EdgeStoreView implements AutoCloseable {
  /** The most bytes of changes that are merged at once, which bounds the memory of a merge. */
  static final long MAX_STEP_BYTES = 32 << 20;

  private static final long MIN_STEP_BYTES = 1 << 20;

  private final String name;
  private final EdgeChunks chunks;
  private final Ageing ageing;
  private final InstanceContext instance;
  private final HeapBudget.Claim claim;
  private CompletableFuture<EdgeTable> table;
  private long nextChunk;
  private long unreadBytes;

  /** Starts to read the base. */
  EdgeStoreView(String name, EdgeChunks chunks, Ageing ageing, InstanceContext instance) {
    this.name = name;
    this.chunks = chunks;
    this.ageing = ageing;
    this.instance = instance;
    nextChunk = chunks.index().tail().first();
    unreadBytes = chunks.index().tail().bytes();
    // An edge takes three bytes or more in a base, and at most twenty in a table.
    instance.heap().require(4 * chunks.index().base().bytes(), name);
    byte[] base = chunks.base();
    claim = instance.heap().claim();
    claim.set(4L * base.length);
    table = CompletableFuture.completedFuture(EdgeTable.EMPTY);
    transform(empty -> base.length == 0 ? empty : EdgeTable.read(new ByteReader(base)));
  }

  CompletableFuture<EdgeTable> table() {
    return table;
  }

  long unreadBytes() {
    return unreadBytes;
  }

  void appended(int bytes) {
    unreadBytes += bytes;
  }

  /** The bytes of changes whose copies and whose merge the free heap has room for. */
  long mergeableBytes() {
    return Math.max(MIN_STEP_BYTES, (instance.heap().available() - claim.bytes()) / 5);
  }

  /**
   * Starts to merge the next chunks, none beyond the next {@code most} bytes, and returns their
   * bytes. It throws, and changes nothing, if the heap cannot hold them.
   */
  long mergeNextChunks(long most) {
    long bytes = Math.min(Math.min(most, mergeableBytes()), MAX_STEP_BYTES);
    instance.heap().require(bytes, name);
    List<ByteReader> changes = new ArrayList<>();
    long read = 0;
    while (read < bytes) {
      ByteReader chunk = chunks.chunk(nextChunk++);
      read += chunk.array().length - chunk.position();
      changes.add(chunk);
    }
    unreadBytes -= read;
    HeapBudget.Claim copies = instance.heap().claim();
    copies.set(read);
    transform(old -> merge(old, changes, bytes));
    table = table.whenComplete((merged, failure) -> copies.close());
    return read;
  }

  /** Changes the table, on a builder, once what was started before is done. */
  void transform(UnaryOperator<EdgeTable> change) {
    table =
        table.thenApplyAsync(
            old -> {
              EdgeTable changed = change.apply(old);
              claim.set(changed.heapBytes());
              return changed;
            },
            instance.builders());
  }

  private EdgeTable merge(EdgeTable old, List<ByteReader> chunksOfChanges, long bytes) {
    instance.heap().require(old.heapBytes() + 3 * bytes, name);
    EdgeChangeReplay replay = new EdgeChangeReplay(old, ageing);
    chunksOfChanges.forEach(replay::add);
    chunksOfChanges.clear();
    return replay.table();
  }

  @Override
  public void close() {
    claim.close();
  }
}
