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

  /**
   * The stored copy of a whole table (the base), or its successor that is still being written (the
   * draft). The generation is in the keys of its parts, which keeps the two apart.
   */
  record Base(long generation, int parts, long bytes) {}

  /**
   * The chunks of changes that came after the whole table was last written. They are numbered from
   * {@code first} up to, but not including, {@code next}.
   */
  record Tail(long first, long next, long bytes) {}

  /**
   * The stored value that says under which keys the table lies. Times are epoch milliseconds.
   *
   * @param erasures null unless a stored chunk of changes erases an id, whose bytes are then still
   *     in the store
   */
  record Index(
      Base base,
      Base draft,
      Tail tail,
      @Nullable Erasures erasures,
      long createdAt,
      long appendedAt) {}

  /**
   * The erased ids whose bytes are still in the store: when the oldest was erased, and the number
   * of the last chunk of changes that erases one.
   */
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

  /** Returns the encoded table as it was last written whole, or no bytes if it never was. */
  byte[] base() {
    ByteWriter all = new ByteWriter(Math.toIntExact(index.base.bytes));
    for (int part = 0; part < index.base.parts; part++) {
      byte[] bytes = store.required(partKey(index.base, part));
      all.raw(bytes, 0, bytes.length);
    }
    return all.array();
  }

  /** Deletes what an interrupted rewrite of the table has stored so far. */
  void discardDraft() {
    if (index.draft.parts > 0) {
      remove(index.draft);
      saveDraft(new Base(index.draft.generation, 0, 0));
    }
  }

  /**
   * Stores the next {@link #PART_BYTES} of the encoded {@code table}, as part of a rewrite, and
   * returns whether all of it is now stored.
   */
  boolean extendDraft(byte[] table) {
    Base draft = index.draft;
    int to = (int) Math.min(table.length, draft.bytes + PART_BYTES);
    store.put(partKey(draft, draft.parts), Arrays.copyOfRange(table, (int) draft.bytes, to));
    saveDraft(new Base(draft.generation, draft.parts + 1, to));
    return to == table.length;
  }

  /**
   * Ends a rewrite: the newly written table (the draft) takes the place of the old one (the base).
   * It also deletes {@code replaced}, the oldest chunks of changes, which the new table includes.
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

  /**
   * Writes the index again, unchanged, so that the changelog gets a record even while the table is
   * idle.
   */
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
