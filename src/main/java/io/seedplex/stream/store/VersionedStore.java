package io.seedplex.stream.store;

import static java.util.Objects.requireNonNull;

import io.seedplex.bytes.ByteReader;
import io.seedplex.events.Json;
import io.seedplex.kafka.records.FormatVersion;
import java.util.function.BiConsumer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/** A state store whose values each start with the format version. For the stream thread. */
public final class VersionedStore {
  private final KeyValueStore<String, byte[]> store;

  public VersionedStore(KeyValueStore<String, byte[]> store) {
    this.store = store;
  }

  public byte @Nullable [] bytes(String key) {
    byte[] value = store.get(key);
    return value == null ? null : FormatVersion.unwrap(value);
  }

  /** A reader of a value that must be there. */
  public ByteReader reader(String key) {
    return FormatVersion.reader(requireNonNull(store.get(key), key));
  }

  public <T> @Nullable T json(String key, Class<T> type) {
    byte[] json = bytes(key);
    return json == null ? null : Json.read(json, type);
  }

  public void put(String key, byte[] value) {
    store.put(key, FormatVersion.wrap(value));
  }

  public void putJson(String key, Object value) {
    put(key, Json.write(value));
  }

  public void remove(String key) {
    store.put(key, null); // Unlike delete, this does not read the old value first.
  }

  /** Gives the rest of each key that starts with {@code prefix}, and its value. */
  public void forEach(String prefix, BiConsumer<String, byte[]> action) {
    try (KeyValueIterator<String, byte[]> entries =
        store.prefixScan(prefix, Serdes.String().serializer())) {
      entries.forEachRemaining(
          entry ->
              action.accept(
                  entry.key.substring(prefix.length()), FormatVersion.unwrap(entry.value)));
    }
  }
}
