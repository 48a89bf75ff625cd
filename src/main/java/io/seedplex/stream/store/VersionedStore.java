package io.seedplex.stream.store;

import static java.util.Objects.requireNonNull;

import io.seedplex.events.Json;
import io.seedplex.kafka.records.FormatVersion;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * The coordinator's or an owner's key-value store, with methods for the kinds of value that they
 * keep. Each class that uses it has key prefixes of its own. The store's Serde, {@link
 * FormatVersion#SERDE}, adds and checks the format version. Only the stream thread uses it.
 */
public record VersionedStore(KeyValueStore<String, byte[]> store) {
  public byte @Nullable [] bytes(String key) {
    return store.get(key);
  }

  /** Returns a value that has to exist. */
  public byte[] required(String key) {
    return requireNonNull(store.get(key), key);
  }

  public <T> @Nullable T json(String key, Class<T> type) {
    byte[] json = store.get(key);
    return json == null ? null : Json.read(json, type);
  }

  public void put(String key, byte[] value) {
    store.put(key, value);
  }

  public void putJson(String key, Object value) {
    store.put(key, Json.write(value));
  }

  public void remove(String key) {
    store.put(key, null); // Unlike delete, this does not read the old value first.
  }

  /**
   * Calls {@code action} for each key that starts with {@code prefix}, in key order, with the rest
   * of the key and the value.
   */
  public void forEach(String prefix, BiConsumer<String, byte[]> action) {
    try (KeyValueIterator<String, byte[]> entries =
        store.prefixScan(prefix, Serdes.String().serializer())) {
      entries.forEachRemaining(
          each -> action.accept(each.key.substring(prefix.length()), each.value));
    }
  }

  /** Returns the keys that start with {@code prefix}, without the prefix. */
  public List<String> keys(String prefix) {
    List<String> keys = new ArrayList<>();
    forEach(prefix, (key, value) -> keys.add(key));
    return keys;
  }
}
