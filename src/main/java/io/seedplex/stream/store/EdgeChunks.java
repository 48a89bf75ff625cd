package io.seedplex.stream.store;

import static java.util.Objects.requireNonNullElse;

import io.seedplex.bytes.ByteReader;
import io.seedplex.bytes.ByteWriter;
import io.seedplex.stream.batch.EdgeChangeWriter;
import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;

/**
 * One table of edges as it lies in a store: a base, which is the table as it once stood, in parts;
 * and a tail of {@link EdgeChangeWriter} chunks since. Adding to it is one write. A new base is
 * written as a draft over as many transactions as it takes, and then replaces the old in one.
 */
final class EdgeChunks {
  static final String INDEX = "table/";
  static final int PART_BYTES = 512 << 10;

  private final VersionedStore store;
  private final String name;
  private Index index;

  /** A numbered run of parts. */
  record Base(long generation, int parts, long bytes) {}

  /** The chunks from {@code first} up to {@code next}. */
  record Tail(long first, long next, long bytes) {}

  /**
   * What there is. Times are epoch milliseconds.
   *
   * @param erasures since when the tail has forgotten ids, and the last chunk that does
   */
  record Index(
      Base base,
      Base draft,
      Tail tail,
      @Nullable Erasures erasures,
      long createdAt,
      long appendedAt) {}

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
    save(
        new Index(
            index.base,
            index.draft,
            new Tail(tail.first, tail.next + 1, tail.bytes + chunk.length),
            erasures,
            index.createdAt,
            now));
  }

  ByteReader chunk(long number) {
    return store.reader(chunkKey(number));
  }

  /** The base's bytes; none if there is no base yet. */
  byte[] base() {
    ByteWriter all = new ByteWriter(Math.toIntExact(index.base.bytes));
    for (int part = 0; part < index.base.parts; part++) {
      ByteReader reader = store.reader(partKey(index.base, part));
      all.raw(reader.array(), reader.position(), reader.array().length);
    }
    return all.array();
  }

  /** Deletes what an interrupted draft has left. */
  void discardDraft() {
    if (index.draft.parts > 0) {
      remove(index.draft);
      saveDraft(new Base(index.draft.generation, 0, 0));
    }
  }

  /** Writes the next part of {@code table} to the draft, and says whether that was the last. */
  boolean extendDraft(byte[] table) {
    Base draft = index.draft;
    int to = (int) Math.min(table.length, draft.bytes + PART_BYTES);
    store.put(partKey(draft, draft.parts), Arrays.copyOfRange(table, (int) draft.bytes, to));
    saveDraft(new Base(draft.generation, draft.parts + 1, to));
    return to == table.length;
  }

  /**
   * Makes the draft the base, in place of the old one and of {@code replaced}, a start of the tail.
   */
  void adoptDraft(Tail replaced) {
    remove(index.base);
    remove(replaced);
    Tail rest = new Tail(replaced.next, index.tail.next, index.tail.bytes - replaced.bytes);
    Erasures erasures =
        index.erasures != null && index.erasures.lastChunk >= rest.first ? index.erasures : null;
    save(
        new Index(
            /* base= */ index.draft,
            /* draft= */ new Base(index.draft.generation + 1, 0, 0),
            rest,
            erasures,
            index.createdAt,
            index.appendedAt));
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
