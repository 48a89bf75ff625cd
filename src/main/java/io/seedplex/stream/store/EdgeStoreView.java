package io.seedplex.stream.store;

import io.seedplex.bytes.ByteReader;
import io.seedplex.graph.EdgeTable;
import io.seedplex.memory.HeapBudget;
import io.seedplex.model.Ageing;
import io.seedplex.stream.instance.InstanceContext;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * The in-memory {@link EdgeTable} of some {@link EdgeChunks}, with their changes applied up to some
 * chunk. The stream thread calls every method and copies new chunks out of the store. Background
 * (<em>builder</em>) threads then merge them into the table, one step after another.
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

  /**
   * Copies the table as it was last written whole out of the store, and has a background thread
   * decode it.
   */
  EdgeStoreView(String name, EdgeChunks chunks, Ageing ageing, InstanceContext instance) {
    this.name = name;
    this.chunks = chunks;
    this.ageing = ageing;
    this.instance = instance;
    nextChunk = chunks.index().tail().first();
    unreadBytes = chunks.index().tail().bytes();
    // An edge takes at least three bytes when encoded and at most twenty in memory, so four times
    // the encoded size serves as a rough estimate of the heap needed.
    instance.heap().require(4 * chunks.index().base().bytes(), name);
    byte[] base = chunks.base();
    claim = instance.heap().claim();
    claim.set(4L * base.length);
    table = CompletableFuture.completedFuture(EdgeTable.EMPTY);
    transform(empty -> base.length == 0 ? empty : EdgeTable.read(new ByteReader(base)));
  }

  /** Returns the table as it will be once all work that was started so far is done. */
  CompletableFuture<EdgeTable> table() {
    return table;
  }

  long unreadBytes() {
    return unreadBytes;
  }

  void appended(int bytes) {
    unreadBytes += bytes;
  }

  /** Returns how many bytes of changes the free heap can hold and merge at once. */
  long mergeableBytes() {
    return Math.max(MIN_STEP_BYTES, (instance.heap().available() - claim.bytes()) / 5);
  }

  /**
   * Starts to merge the next chunks of changes into the table, and stops taking chunks once it has
   * {@code most} bytes or a step's worth. Returns the bytes that it took. If the heap cannot hold
   * them, it throws and changes nothing.
   */
  long mergeNextChunks(long most) {
    long bytes = Math.min(Math.min(most, mergeableBytes()), MAX_STEP_BYTES);
    instance.heap().require(bytes, name);
    List<ByteReader> changes = new ArrayList<>();
    long read = 0;
    while (read < bytes) {
      byte[] chunk = chunks.chunk(nextChunk++);
      read += chunk.length;
      changes.add(new ByteReader(chunk));
    }
    unreadBytes -= read;
    HeapBudget.Claim copies = instance.heap().claim();
    copies.set(read);
    transform(old -> merge(old, changes, bytes));
    table = table.whenComplete((merged, failure) -> copies.close());
    return read;
  }

  /** Replaces the table on a background thread, after all work that was started before. */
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

  /**
   * Passes the table to {@code action} on a background thread, after all work that was started
   * before.
   */
  void afterwards(Consumer<EdgeTable> action) {
    transform(
        current -> {
          action.accept(current);
          return current;
        });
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
