package io.seedplex.stream;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.seedplex.model.InputException;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import org.apache.kafka.streams.state.RocksDBConfigSetter;
import org.rocksdb.BlockBasedTableConfig;
import org.rocksdb.Cache;
import org.rocksdb.CompressionType;
import org.rocksdb.LRUCache;
import org.rocksdb.NativeLibraryLoader;
import org.rocksdb.Options;
import org.rocksdb.RocksDB;
import org.rocksdb.WriteBufferManager;

/** Bounds the memory that RocksDB takes outside the heap, over all of an instance's stores. */
final class RocksDbMemory implements AutoCloseable {
  /** The key under which this rides in the configuration, since Kafka Streams makes the setters. */
  static final String KEY = "seedplex.store.memory";

  private final Cache cache;
  private final WriteBufferManager writeBuffers;
  private final long writeBufferBytes;

  /** {@code stores} is the most that may be written to. */
  RocksDbMemory(long bytes, int stores, Path dataDir) {
    // In the temporary folder it would get a new name each time, and each kill would leave one.
    String folder =
        requireNonNullElse(
            System.getenv("ROCKSDB_SHAREDLIB_DIR"), dataDir.toAbsolutePath().toString());
    try {
      NativeLibraryLoader.getInstance().loadLibrary(folder);
    } catch (IOException | RuntimeException | UnsatisfiedLinkError e) {
      throw new InputException(
          "RocksDB cannot run from "
              + folder
              + " ("
              + e.getMessage()
              + "); set ROCKSDB_SHAREDLIB_DIR to a folder that allows it",
          e);
    }
    RocksDB.loadLibrary();
    cache = new LRUCache(bytes);
    long forWrites = bytes * 3 / 4;
    writeBuffers = new WriteBufferManager(forWrites, cache);
    // From 7/8 of that on, RocksDB flushes the store that is written to, and never an idle one. If
    // idle stores could hold so much, each write of a busy one would become a file of its own.
    writeBufferBytes = forWrites * 3 / 4 / stores;
  }

  @Override
  public void close() {
    writeBuffers.close();
    cache.close();
  }

  /** Makes one store share the bound. */
  public static final class Setter implements RocksDBConfigSetter {
    @Override
    public void setConfig(String store, Options options, Map<String, Object> config) {
      RocksDbMemory memory = (RocksDbMemory) requireNonNull(config.get(KEY));
      BlockBasedTableConfig table = (BlockBasedTableConfig) options.tableFormatConfig();
      options.setTableFormatConfig(
          table.setBlockCache(memory.cache).setCacheIndexAndFilterBlocks(true));
      options.setWriteBufferManager(memory.writeBuffers);
      options.setWriteBufferSize(memory.writeBufferBytes);
      options.setCompressionType(CompressionType.LZ4_COMPRESSION);
      // A deleted value leaves the disk only when its file is compacted.
      options.setPeriodicCompactionSeconds(Duration.ofDays(1).toSeconds());
      options.setKeepLogFileNum(2);
      options.setMaxLogFileSize(1 << 20);
    }

    @Override
    public void close(String store, Options options) {
      // What it set is shared, and outlives the store.
    }
  }
}
