package io.seedplex.stream.intake;

import static java.util.Objects.requireNonNullElse;

import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;

/**
 * The RocksDB stores beneath intake's caches, with a count of what has been written to any of them.
 * While the count stands still, no cache has let go of anything.
 */
public final class CountedStore implements KeyValueBytesStoreSupplier {
  private final KeyValueBytesStoreSupplier stores =
      Stores.persistentKeyValueStore(IntakeProcessor.NAME);
  private final AtomicLong writes = new AtomicLong();

  long writes() {
    return writes.get();
  }

  /**
   * A proxy passes on whatever methods a later Kafka adds, and is called only a few times a commit.
   */
  @Override
  @SuppressWarnings("unchecked") // It has the one interface that it is cast to.
  public KeyValueStore<Bytes, byte[]> get() {
    KeyValueStore<Bytes, byte[]> store = stores.get();
    return (KeyValueStore<Bytes, byte[]>)
        Proxy.newProxyInstance(
            KeyValueStore.class.getClassLoader(),
            new Class<?>[] {KeyValueStore.class},
            (proxy, method, arguments) -> {
              if (method.getName().startsWith("put")) {
                writes.incrementAndGet();
              }
              try {
                return method.invoke(store, arguments);
              } catch (InvocationTargetException e) {
                throw requireNonNullElse(e.getCause(), e);
              }
            });
  }

  @Override
  public String name() {
    return stores.name();
  }

  @Override
  public String metricsScope() {
    return stores.metricsScope();
  }
}
