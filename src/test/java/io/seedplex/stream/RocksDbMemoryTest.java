package io.seedplex.stream;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import org.apache.kafka.common.utils.Bytes;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.processor.TaskId;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RocksDbMemoryTest {
  private static final int STORES = 14;

  @TempDir Path folder;

  @ParameterizedTest(name = "{0} MB")
  @ValueSource(ints = {16, 96})
  void idleStoresLeaveABusyOneRoomForItsWrites(int megabytes) {
    try (RocksDbMemory memory = new RocksDbMemory((long) megabytes << 20, STORES, folder)) {
      List<KeyValueStore<Bytes, byte[]>> stores = new ArrayList<>();
      try {
        for (int idle = 1; idle < STORES; idle++) {
          stores.add(open("idle-" + idle, memory));
          write(stores.get(idle - 1), 27, 256 << 10);
          // An edge store also writes a small index entry after its chunks.
          write(stores.get(idle - 1), 1, 100);
        }
        stores.add(open("busy", memory));
        write(stores.get(STORES - 1), 200, 100);

        assertThat(new File(folder.toFile(), "rocksdb/busy").list())
            .isNotEmpty()
            .noneMatch(name -> name.endsWith(".sst"));
      } finally {
        stores.forEach(KeyValueStore::close);
      }
    }
  }

  private KeyValueStore<Bytes, byte[]> open(String name, RocksDbMemory memory) {
    Properties config = new Properties();
    config.put(StreamsConfig.ROCKSDB_CONFIG_SETTER_CLASS_CONFIG, RocksDbMemory.Setter.class);
    config.put(RocksDbMemory.KEY, memory);
    KeyValueStore<Bytes, byte[]> store = Stores.persistentKeyValueStore(name).get();
    store.init(
        new MockProcessorContext<>(config, new TaskId(0, 0), folder.toFile())
            .getStateStoreContext(),
        store);
    return store;
  }

  private static void write(KeyValueStore<Bytes, byte[]> store, int values, int bytes) {
    for (int key = 0; key < values; key++) {
      store.put(Bytes.wrap(new byte[] {(byte) key}), new byte[bytes]);
    }
  }
}
