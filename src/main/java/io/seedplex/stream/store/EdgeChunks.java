package io.seedplex.stream.store;

import static java.util.Objects.requireNonNullElse;

import io.seedplex.bytes.ByteWriter;
import io.seedplex.stream.batch.EdgeChangeWriter;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * The layout of one edge table in a state store. Only the stream thread uses it.
 *
 * <p>The <em>base</em> is the whole table as it once stood, split into parts that each fit a
 * record. The <em>tail</em> is the list of {@link EdgeChangeWriter} chunks that came after it, so a
 * change only appends. To shorten the tail, a new base is written as a <em>draft</em> over as many
 * transactions as it needs, and then replaces the old base in one.
 */
final class EdgeChunks {
  static final String INDEX = "table/";
  static final int PART_BYTES = 512 << 10;

  private final VersionedStore store;
  private final String name;
  private Index index;

  /** A base or a draft. Its generation is part of the keys, which keeps the two apart. */
  record Base(long generation, int parts, long bytes) {}

  /** The chunks numbered from {@code first} up to, but not including, {@code next}. */
  record Tail(long first, long next, long bytes) {}

  /**
   * The stored entry that says which keys the table has. Times are epoch milliseconds.
   *
   * @param erasures null unless the tail erases an id, whose bytes are then still in the store
   */
  record Index(
      Base base,
      Base draft,
      Tail tail,
      @Nullable Erasures erasures,
      long createdAt,
      long appendedAt) {}

  /** The time of the oldest erasure that is not purged yet, and the last chunk that holds one. */
  record Erasures(long since, long lastChunk) {}

  EdgeChunks(VersionedStore store, String name, long now) {
    this.store = store;
    this.name = name;
    index =
        requireNonNullElse(
            store.json(INDEX + name, Index.class),
            new Index(new Base(0, 0, 0), new Base(1, 0, 0), new Tail(0, 0, 0), null, now, now));
  }

  Index index() {
    return index;
  }

  void append(byte[] chunk, boolean erases, long now) {
    Tail tail = index.tail;
    store.put(chunkKey(tail.next), chunk);
    Erasures erasures =
        !erases
            ? index.erasures
            : new Erasures(index.erasures == null ? now : index.erasures.since, tail.next);
    Tail longer = new Tail(tail.first, tail.next + 1, tail.bytes + chunk.length);
    save(new Index(index.base, index.draft, longer, erasures, index.createdAt, now));
  }

  byte[] chunk(long number) {
    return store.required(chunkKey(number));
  }

  /** Returns the encoded base, which is empty if none has been written yet. */
  byte[] base() {
    ByteWriter all = new ByteWriter(Math.toIntExact(index.base.bytes));
    for (int part = 0; part < index.base.parts; part++) {
      byte[] bytes = store.required(partKey(index.base, part));
      all.raw(bytes, 0, bytes.length);
    }
    return all.array();
  }

  /** Deletes the parts of a draft that was interrupted. */
  void discardDraft() {
    if (index.draft.parts > 0) {
      remove(index.draft);
      saveDraft(new Base(index.draft.generation, 0, 0));
    }
  }

  /** Writes the next part of {@code table} to the draft, and returns whether it was the last. */
  boolean extendDraft(byte[] table) {
    Base draft = index.draft;
    int to = (int) Math.min(table.length, draft.bytes + PART_BYTES);
    store.put(partKey(draft, draft.parts), Arrays.copyOfRange(table, (int) draft.bytes, to));
    saveDraft(new Base(draft.generation, draft.parts + 1, to));
    return to == table.length;
  }

  /**
   * Makes the draft the base. It deletes the old base and {@code replaced}, the chunks at the start
   * of the tail that the draft includes.
   */
  void adoptDraft(Tail replaced) {
    remove(index.base);
    remove(replaced);
    Tail rest = new Tail(replaced.next, index.tail.next, index.tail.bytes - replaced.bytes);
    Erasures erasures =
        index.erasures != null && index.erasures.lastChunk >= rest.first ? index.erasures : null;
    Base base = index.draft;
    Base draft = new Base(base.generation + 1, 0, 0);
    save(new Index(base, draft, rest, erasures, index.createdAt, index.appendedAt));
  }

  /** Writes the index again, unchanged. */
  void touch() {
    save(index);
  }

  void delete() {
    remove(index.base);
    remove(index.draft);
    remove(index.tail);
    store.remove(INDEX + name);
  }

  private void saveDraft(Base draft) {
    save(
        new Index(
            index.base, draft, index.tail, index.erasures, index.createdAt, index.appendedAt));
  }

  private void save(Index changed) {
    index = changed;
    store.putJson(INDEX + name, changed);
  }

  private void remove(Base base) {
    IntStream.range(0, base.parts).forEach(part -> store.remove(partKey(base, part)));
  }

  private void remove(Tail tail) {
    LongStream.range(tail.first, tail.next).forEach(number -> store.remove(chunkKey(number)));
  }

  private String partKey(Base base, int part) {
    return "base/" + base.generation + "/" + part + "/" + name;
  }

  private String chunkKey(long number) {
    return "tail/" + number + "/" + name;
  }
}
