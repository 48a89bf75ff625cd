package io.seedplex.stream.store;

import io.seedplex.graph.EdgeTable;
import io.seedplex.model.Ageing;
import io.seedplex.model.InputException;
import io.seedplex.model.TimeSpan;
import io.seedplex.settings.Keys;
import io.seedplex.stream.instance.FailureMessages;
import io.seedplex.stream.instance.InstanceContext;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A durable edge table: its {@link EdgeChunks} in a state store, and an {@link EdgeStoreView} of
 * them in memory that can be rebuilt at any time. Every layer's edges are stored through this
 * class, and so are the links, the attributes, the adoptions and the learned strengths. Only the
 * stream thread uses it.
 *
 * <p>Between jobs it keeps the view nearly up to date. From time to time it <em>rewrites</em> the
 * table: it stores the view whole, in place of the changes that led to it. That makes the store's
 * size depend on the graph and not on its history, and it is also what removes erased ids and
 * expired edges from the store.
 */
public final class EdgeStore implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EdgeStore.class);

  /**
   * The table is rewritten whole once its stored changes are large enough. Each chunk of changes
   * counts as this many bytes more than it has, so that many tiny chunks also cause a rewrite.
   */
  private static final long CHUNK_OVERHEAD = 4096;

  private static final long SMALLEST_TAIL_TO_MERGE = 4 << 20;
  private static final int PARTS_PER_TICK = 32;
  private static final long RETRY_MILLIS = 30_000;

  /**
   * Rewriting the table sums the weights that were added to an edge, after which they can no longer
   * fade separately. So a layer without a definition is not rewritten for its size during this
   * time, in case a definition with a half-life is about to arrive.
   */
  private static final long DEFINITION_GRACE_MILLIS = Duration.ofHours(1).toMillis();

  /**
   * Something is written to the store at least this often. Kafka compacts only closed segments, and
   * closes an old segment only at the next write, so an idle changelog would otherwise keep deleted
   * values.
   */
  private static final long TOUCH_MILLIS = Duration.ofHours(1).toMillis();

  /**
   * A table whose edges expire by their time of arrival, as adoptions do, is checked for expired
   * edges only this often. Under a steady stream some have always expired, so each check writes the
   * whole table again.
   */
  private static final long RETENTION_CHECK_MILLIS = Duration.ofHours(12).toMillis();

  private final String label;
  private final EdgeChunks chunks;
  private final InstanceContext instance;
  private final Consumer<EdgeTable> onChange;
  private final long purgeDelay;
  private Ageing ageing = Ageing.NONE;
  private boolean defined;

  /** Whether the edges' times are those of their arrival, and not ones that events gave. */
  private boolean timedByArrival;

  private @Nullable EdgeStoreView view;
  private @Nullable Rewrite rewrite;
  private @Nullable Request request;

  /** Background merging waits until this time, in epoch milliseconds. */
  private volatile long pausedUntil;

  private long expiryCheckedAt;
  private long touchedAt;

  /**
   * A call to {@link #current} that is still waiting. {@code table} completes once {@code bytes}
   * more bytes of changes have been merged.
   */
  private record Request(long bytes, CompletableFuture<EdgeTable> table) {}

  /**
   * A new copy of the whole table that is being encoded or written to the store.
   *
   * @param replaces the stored chunks of changes that it includes, and so makes needless
   * @param bytes the encoded table, or an empty array if no rewrite turned out to be needed
   */
  private record Rewrite(EdgeChunks.Tail replaces, CompletableFuture<byte[]> bytes) {}

  /**
   * Opens the edge table that {@code store} holds under {@code name}. If there is no such table, it
   * starts empty.
   *
   * @param label the table's name in log and error messages, such as "the links"
   * @param onChange is called on a background thread each time the table in memory has caught up
   *     with the store
   */
  public EdgeStore(
      VersionedStore store,
      String name,
      String label,
      InstanceContext instance,
      Consumer<EdgeTable> onChange) {
    this.label = label;
    this.instance = instance;
    this.onChange = onChange;
    chunks = new EdgeChunks(store, name, instance.clock().millis());
    purgeDelay = instance.settings().get(Keys.PURGE_DELAY).toMillis();
  }

  /**
   * Opens a table that holds something other than a layer's edges, such as the links. Its {@code
   * ageing} never changes, and its size is not reported. If its edges expire, their times must be
   * those of their arrival.
   */
  public static EdgeStore of(
      VersionedStore store, String name, String label, Ageing ageing, InstanceContext instance) {
    EdgeStore table = new EdgeStore(store, name, label, instance, edges -> {});
    table.define(ageing);
    table.timedByArrival = true;
    return table;
  }

  /** Returns the names of the tables in a store. */
  public static List<String> names(VersionedStore store) {
    return store.keys(EdgeChunks.INDEX);
  }

  /**
   * Sets how the edges fade and expire. The result of merging changes depends on that, so a new
   * setting discards the table in memory, which is then built again from the store.
   */
  public void define(Ageing changed) {
    defined = true;
    if (!changed.equals(ageing)) {
      ageing = changed;
      close();
    }
  }

  public void append(byte[] chunk, boolean erases) {
    chunks.append(chunk, erases, instance.clock().millis());
    if (view != null) {
      view.appended(chunk.length);
    }
  }

  /**
   * Returns the table with everything that has been appended so far. The future fails if the heap
   * is too small for the table. If the unread changes are too many to copy at once, later {@link
   * #tick}s read them, so the stream thread must not wait for the future. The next call cancels a
   * future that is still waiting for those ticks.
   */
  public CompletableFuture<EdgeTable> current() {
    failRequest(new CancellationException());
    try {
      EdgeStoreView open = view();
      if (open.unreadBytes() <= open.mergeableBytes()) {
        return currentNow();
      }
      request = new Request(open.unreadBytes(), new CompletableFuture<>());
      return request.table;
    } catch (InputException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  /**
   * Returns the same table as {@link #current}, but copies all unread changes at once, so the
   * stream thread may wait for the future. It also fails if the heap cannot hold those copies.
   */
  public CompletableFuture<EdgeTable> currentNow() {
    try {
      EdgeStoreView open = view();
      while (open.unreadBytes() > 0) {
        mergeNextChunks(open);
      }
      return open.table();
    } catch (InputException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  /** Does a bounded amount of merging and rewriting. The processor's punctuation calls it. */
  public void tick() {
    long now = instance.clock().millis();
    if (now - touchedAt >= TOUCH_MILLIS) {
      touchedAt = now;
      chunks.touch();
    }
    if (rewrite != null && rewrite.bytes.isDone()) {
      continueRewrite(rewrite);
    }
    if (view != null && !view.table().isDone()) {
      return;
    }
    try {
      if (view != null) {
        view.table().join(); // This throws if the last merge failed.
      }
      if (request != null) {
        mergeNextChunks(view());
      } else if (now >= pausedUntil
          || (view != null && view.unreadBytes() >= EdgeStoreView.MAX_STEP_BYTES)) {
        catchUp(view(), now);
      }
    } catch (InputException | CompletionException e) {
      LOG.warn("Cannot hold {} in memory: {}", label, FailureMessages.describe(e));
      failRequest(e);
      close();
      pausedUntil = now + RETRY_MILLIS;
    }
  }

  public void delete() {
    close();
    chunks.delete();
  }

  /** Discards the table in memory. The stored table stays, and the next use reads it again. */
  @Override
  public void close() {
    failRequest(
        new InputException(
            label + " was redefined or dropped while it was read; send the command again"));
    if (view != null) {
      view.close();
    }
    view = null;
    rewrite = null;
  }

  private EdgeStoreView view() {
    if (view != null && view.table().isCompletedExceptionally()) {
      close();
    }
    if (view == null) {
      view = new EdgeStoreView("holding " + label, chunks, ageing, instance);
      if (view.unreadBytes() == 0) {
        view.afterwards(onChange);
      }
    }
    return view;
  }

  private void catchUp(EdgeStoreView open, long now) {
    if (open.unreadBytes() > 0) {
      mergeNextChunks(open);
      // Pausing for ten times the merge's duration limits merging to a tenth of one thread.
      open.afterwards(table -> pausedUntil = now + 10 * (instance.clock().millis() - now));
    }
    if (open.unreadBytes() == 0 && rewrite == null) {
      considerRewrite(open, now);
    }
  }

  private void failRequest(RuntimeException cause) {
    if (request != null) {
      request.table.completeExceptionally(cause);
      request = null;
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // Any failure is passed to the request's future.
  private void mergeNextChunks(EdgeStoreView open) {
    Request waiting = request;
    long read = open.mergeNextChunks(waiting == null ? open.unreadBytes() : waiting.bytes);
    if (waiting != null && read < waiting.bytes) {
      request = new Request(waiting.bytes - read, waiting.table);
    } else if (waiting != null) {
      request = null;
      CompletableFuture<EdgeTable> merged = open.table();
      merged.whenComplete(
          (table, failure) -> waiting.table.completeAsync(merged::join, Runnable::run));
    }
    if (open.unreadBytes() == 0) {
      open.afterwards(onChange);
    }
  }

  /**
   * Starts to write the whole table anew if an erased id is due to be purged from the store, if the
   * stored changes have outgrown the stored table, or if edges may have expired. In the last case
   * nothing is written unless some have.
   */
  private void considerRewrite(EdgeStoreView open, long now) {
    EdgeChunks.Index index = chunks.index();
    EdgeChunks.Tail tail = index.tail();
    boolean needed =
        (index.erasures() != null && now - index.erasures().since() >= purgeDelay)
            || ((defined || now - index.createdAt() >= DEFINITION_GRACE_MILLIS)
                && tail.bytes() + CHUNK_OVERHEAD * (tail.next() - tail.first())
                    > SMALLEST_TAIL_TO_MERGE + 2 * index.base().bytes());
    TimeSpan expireAfter = ageing.expireAfter();
    long checkEvery = timedByArrival ? RETENTION_CHECK_MILLIS : purgeDelay;
    if (!needed
        && (expireAfter == null
            || now - expiryCheckedAt < Math.min(checkEvery, expireAfter.millis() / 4))) {
      return;
    }
    expiryCheckedAt = now;
    chunks.discardDraft();
    CompletableFuture<EdgeTable> before = open.table();
    Ageing currentAgeing = ageing;
    open.transform(
        table ->
            table.unexpired(
                currentAgeing, timedByArrival ? now : expiryClock(table, now, index.appendedAt())));
    open.afterwards(onChange);
    BiFunction<EdgeTable, EdgeTable, byte[]> encode =
        (kept, all) -> needed || kept.size() < all.size() ? bytesOf(kept) : new byte[0];
    rewrite = new Rewrite(tail, open.table().thenCombineAsync(before, encode, instance.builders()));
  }

  /**
   * Returns the time against which edges are checked for expiry. For a live stream it is the
   * present. While history is replayed it follows the events' own times, so that a command's {@code
   * asOf} can still see those edges.
   */
  private static long expiryClock(EdgeTable table, long now, long appendedAt) {
    long newest = IntStream.range(0, table.size()).mapToLong(table::time).max().orElse(now);
    return Math.min(now, newest + (now - appendedAt));
  }

  private byte[] bytesOf(EdgeTable table) {
    instance.heap().require(table.heapBytes(), "rewriting " + label);
    return table.toBytes();
  }

  /**
   * Stores the next few pieces of the rewritten table. After the last, it replaces the old table
   * with it.
   */
  private void continueRewrite(Rewrite pending) {
    byte[] bytes = pending.bytes.exceptionally(this::giveUpRewrite).join();
    boolean done = bytes.length == 0;
    for (int part = 0; part < PARTS_PER_TICK && !done; part++) {
      done = chunks.extendDraft(bytes);
      if (done) {
        chunks.adoptDraft(pending.replaces);
      }
    }
    if (done) {
      rewrite = null;
    }
  }

  private byte[] giveUpRewrite(Throwable failure) {
    LOG.warn("Cannot rewrite {}: {}", label, FailureMessages.describe(failure));
    pausedUntil = instance.clock().millis() + RETRY_MILLIS;
    return new byte[0];
  }
}
