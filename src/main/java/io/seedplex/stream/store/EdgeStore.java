package io.seedplex.stream.store;

import io.seedplex.graph.EdgeTable;
import io.seedplex.model.Ageing;
import io.seedplex.model.InputException;
import io.seedplex.model.TimeSpan;
import io.seedplex.settings.Keys;
import io.seedplex.stream.instance.FailureMessages;
import io.seedplex.stream.instance.InstanceContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A table of edges whose truth is in a store, with a view of it in memory. For the stream thread.
 *
 * <p>Between jobs it keeps the view nearly up to date, and now and then writes the view back as a
 * new base. That bounds the store by the graph's size, not its history, and is how erased ids and
 * expired edges leave it.
 */
public final class EdgeStore implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EdgeStore.class);

  /** What a chunk costs beyond its bytes, so that many tiny ones are merged into a base too. */
  private static final long CHUNK_OVERHEAD = 4096;

  private static final long SMALLEST_TAIL_TO_MERGE = 4 << 20;
  private static final int PARTS_PER_TICK = 32;
  private static final long RETRY_MILLIS = 30_000;

  /** A base sums adds for good, so it waits this long for a definition that may make them fade. */
  private static final long DEFINITION_GRACE_MILLIS = Duration.ofHours(1).toMillis();

  /** Kafka compacts only closed segments, and closes one only at a write, even when it is old. */
  private static final long TOUCH_MILLIS = Duration.ofHours(1).toMillis();

  private final String name;
  private final EdgeChunks chunks;
  private final InstanceContext instance;
  private final Consumer<EdgeTable> onChange;
  private final long purgeDelay;
  private Ageing ageing = Ageing.NONE;
  private boolean defined;
  private @Nullable EdgeStoreView view;
  private @Nullable Rewrite rewrite;
  private @Nullable Request request;
  private volatile long pausedUntil;
  private long expiryCheckedAt;
  private long touchedAt;

  /** Somebody waits for the table as it stands after this many more bytes of changes. */
  private record Request(long bytes, CompletableFuture<EdgeTable> table) {}

  /** A new base in the making, in place of a start of the tail. No bytes: none is needed. */
  private record Rewrite(EdgeChunks.Tail replaces, CompletableFuture<byte[]> bytes) {}

  /** {@code onChange} is called on a builder with each new state of the view. */
  public EdgeStore(
      VersionedStore store, String name, InstanceContext instance, Consumer<EdgeTable> onChange) {
    this.name = name;
    this.instance = instance;
    this.onChange = onChange;
    chunks = new EdgeChunks(store, name, instance.clock().millis());
    purgeDelay = instance.settings().get(Keys.PURGE_DELAY).toMillis();
  }

  /** The names of the tables in a store. */
  public static List<String> names(VersionedStore store) {
    List<String> names = new ArrayList<>();
    store.forEach(EdgeChunks.INDEX, (name, index) -> names.add(name));
    return names;
  }

  public void define(Ageing how) {
    defined = true;
    if (!how.equals(ageing)) {
      ageing = how;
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
   * The table with everything appended so far. It fails if the heap is too small for the table.
   * Changes too many to copy at once are read over the next ticks, so the stream thread must not
   * wait for it. It takes the place of any earlier one that is still being read.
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

  /** The same without any tick. It also fails if the heap cannot hold all unread changes. */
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

  /** Does a bounded amount of upkeep. */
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
        view.table().join(); // Throws what the last piece of work threw.
      }
      if (request != null) {
        mergeNextChunks(view());
      } else if (now >= pausedUntil
          || (view != null && view.unreadBytes() >= EdgeStoreView.MAX_STEP_BYTES)) {
        catchUp(view(), now);
      }
    } catch (InputException | CompletionException e) {
      LOG.warn(
          "Cannot hold {} in memory: {}", InputException.quote(name), FailureMessages.describe(e));
      failRequest(e);
      close();
      pausedUntil = now + RETRY_MILLIS;
    }
  }

  public void delete() {
    close();
    chunks.delete();
  }

  /** Drops the view. The store stays, and the next use reads it again. */
  @Override
  public void close() {
    failRequest(
        new InputException(
            "the layer "
                + InputException.quote(name)
                + " was redefined or dropped while it was read; send the command again"));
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
      view =
          new EdgeStoreView("the graph of " + InputException.quote(name), chunks, ageing, instance);
      if (view.unreadBytes() == 0) {
        notifyListener(view);
      }
    }
    return view;
  }

  private void catchUp(EdgeStoreView open, long now) {
    if (open.unreadBytes() > 0) {
      mergeNextChunks(open);
      // Under a steady stream, keeping up takes a tenth of a thread at most.
      open.transform(
          table -> {
            pausedUntil = now + 10 * (instance.clock().millis() - now);
            return table;
          });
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

  @SuppressWarnings("FutureReturnValueIgnored") // The request's future takes the outcome.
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
      notifyListener(open);
    }
  }

  private void notifyListener(EdgeStoreView open) {
    open.transform(
        table -> {
          onChange.accept(table);
          return table;
        });
  }

  private void considerRewrite(EdgeStoreView open, long now) {
    EdgeChunks.Index index = chunks.index();
    EdgeChunks.Tail tail = index.tail();
    boolean needed =
        (index.erasures() != null && now - index.erasures().since() >= purgeDelay)
            || ((defined || now - index.createdAt() >= DEFINITION_GRACE_MILLIS)
                && tail.bytes() + CHUNK_OVERHEAD * (tail.next() - tail.first())
                    > SMALLEST_TAIL_TO_MERGE + 2 * index.base().bytes());
    TimeSpan life = ageing.expireAfter();
    if (!needed
        && (life == null || now - expiryCheckedAt < Math.min(purgeDelay, life.millis() / 4))) {
      return;
    }
    expiryCheckedAt = now;
    chunks.discardDraft();
    CompletableFuture<EdgeTable> before = open.table();
    Ageing how = ageing;
    open.transform(table -> table.unexpired(how, expiryClock(table, now, index.appendedAt())));
    notifyListener(open);
    rewrite =
        new Rewrite(
            tail,
            open.table()
                .thenCombineAsync(
                    before,
                    (kept, all) -> needed || kept.size() < all.size() ? bytesOf(kept) : new byte[0],
                    instance.builders()));
  }

  /**
   * The time by which edges are judged for removal. It is the present for a live stream. While
   * history is replayed it follows the events, so that a command's {@code asOf} can look at them.
   */
  private static long expiryClock(EdgeTable table, long now, long appendedAt) {
    long newest = IntStream.range(0, table.size()).mapToLong(table::time).max().orElse(now);
    return Math.min(now, newest + (now - appendedAt));
  }

  private byte[] bytesOf(EdgeTable table) {
    instance.heap().require(table.heapBytes(), "storing " + InputException.quote(name) + " anew");
    return table.toBytes();
  }

  private void continueRewrite(Rewrite due) {
    byte[] bytes =
        due.bytes
            .exceptionally(
                failure -> {
                  LOG.warn(
                      "Cannot store {} anew: {}",
                      InputException.quote(name),
                      FailureMessages.describe(failure));
                  pausedUntil = instance.clock().millis() + RETRY_MILLIS;
                  return new byte[0];
                })
            .join();
    boolean done = bytes.length == 0;
    for (int part = 0; part < PARTS_PER_TICK && !done; part++) {
      done = chunks.extendDraft(bytes);
      if (done) {
        chunks.adoptDraft(due.replaces);
      }
    }
    if (done) {
      rewrite = null;
    }
  }
}
