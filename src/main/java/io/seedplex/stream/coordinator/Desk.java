package io.seedplex.stream.coordinator;

import io.seedplex.events.Json;
import io.seedplex.kafka.wire.StatusKey;
import io.seedplex.settings.Setting;
import io.seedplex.stream.instance.Instance;
import io.seedplex.stream.instance.Outlet;
import io.seedplex.stream.store.Ledger;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** What every part of the coordinator works with. Store and topics change in one transaction. */
record Desk(Ledger ledger, Outlet outlet, Instance instance) {
  Instant now() {
    return instance.clock().instant().truncatedTo(ChronoUnit.MILLIS);
  }

  <T> T setting(Setting<T> setting) {
    return instance.settings().get(setting);
  }

  /** The entries that {@link #show} has left of one kind, by name. */
  <T> NavigableMap<String, T> load(StatusKey.Kind kind, Class<T> type) {
    NavigableMap<String, T> entries = new TreeMap<>();
    ledger.forEach(key(kind, ""), (name, json) -> entries.put(name, Json.read(json, type)));
    return entries;
  }

  byte @Nullable [] shown(StatusKey.Kind kind, String name) {
    return ledger.bytes(key(kind, name));
  }

  /** Keeps an entry, and shows it on the status topic. */
  void show(StatusKey.Kind kind, String name, byte[] json) {
    ledger.put(key(kind, name), json);
    outlet.status(kind, name, json);
  }

  void hide(StatusKey.Kind kind, String name) {
    ledger.remove(key(kind, name));
    outlet.status(kind, name, null);
  }

  static String key(StatusKey.Kind kind, String name) {
    return new StatusKey(kind, name).text();
  }
}
