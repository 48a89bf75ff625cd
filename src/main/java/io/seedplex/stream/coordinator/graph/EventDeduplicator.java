package io.seedplex.stream.coordinator.graph;

import io.seedplex.bytes.ByteReader;
import io.seedplex.bytes.ByteWriter;
import io.seedplex.stream.batch.EventBatch;
import io.seedplex.stream.store.VersionedStore;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.HexFormat;
import java.util.function.LongConsumer;

/**
 * The hashes of the latest event ids: at least as many as the window, and less than two pages more.
 */
final class EventDeduplicator {
  private static final String PAGE = "seen/";
  private static final int PAGE_IDS = 512;

  private final VersionedStore store;
  private final long fullPagesKept;
  private final LongSet seen = new LongOpenHashSet();
  private long oldestPage = Long.MAX_VALUE;
  private long openPage;
  private ByteWriter open = new ByteWriter();
  private boolean changed;

  EventDeduplicator(VersionedStore store, int window) {
    this.store = store;
    fullPagesKept = (window + PAGE_IDS - 1L) / PAGE_IDS;
    store.forEach(
        PAGE,
        (number, page) -> { // In the order of their numbers.
          openPage = HexFormat.fromHexDigitsToLong(number);
          oldestPage = Math.min(oldestPage, openPage);
          open = new ByteWriter().raw(page, 0, page.length);
          forEachId(new ByteReader(page), seen::add);
        });
    oldestPage = Math.min(oldestPage, openPage);
  }

  boolean contains(long hash) {
    return hash != EventBatch.NO_EVENT_ID && seen.contains(hash);
  }

  /** Notes an event that has been applied. It reaches the store at {@link #flush}. */
  void add(long hash) {
    if (hash == EventBatch.NO_EVENT_ID) {
      return;
    }
    if (open.size() == PAGE_IDS * Long.BYTES) {
      startNextPage();
    }
    seen.add(hash);
    open.fixedLong(hash);
    changed = true;
  }

  void flush() {
    if (changed) {
      store.put(key(openPage), open.toArray());
      changed = false;
    }
  }

  private void startNextPage() {
    flush();
    open = new ByteWriter();
    openPage++;
    for (; openPage - oldestPage > fullPagesKept; oldestPage++) {
      forEachId(store.reader(key(oldestPage)), seen::remove);
      store.remove(key(oldestPage));
    }
  }

  private static void forEachId(ByteReader page, LongConsumer action) {
    while (page.hasMore()) {
      action.accept(page.fixedLong());
    }
  }

  private static String key(long page) {
    return PAGE + HexFormat.of().toHexDigits(page);
  }
}
