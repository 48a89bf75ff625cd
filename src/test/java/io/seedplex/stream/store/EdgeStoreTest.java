package io.seedplex.stream.store;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.seedplex.graph.EdgeFixtures;
import io.seedplex.graph.EdgeOp;
import io.seedplex.graph.EdgeTable;
import io.seedplex.kafka.records.FormatVersion;
import io.seedplex.memory.HeapBudget;
import io.seedplex.model.Ageing;
import io.seedplex.settings.Settings;
import io.seedplex.stream.TestClock;
import io.seedplex.stream.batch.EdgeChangeWriter;
import io.seedplex.stream.instance.InstanceContext;
import io.seedplex.stream.metrics.StreamMeters;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.Test;

class EdgeStoreTest {
  private final TestClock clock = new TestClock();
  private final KeyValueStore<String, byte[]> store = inMemory();

  @Property(tries = 20, seed = "4")
  void matchesAPlainMapThroughRewritesAndRestarts(@ForAll long seed) {
    Random random = new Random(seed);
    Map<List<String>, Double> plain = new HashMap<>();
    EdgeStore table = open(1L << 30);
    table.delete();
    table = open(1L << 30);
    for (int step = 0; step < 200; step++) {
      EdgeChangeWriter log = new EdgeChangeWriter(table::append);
      String source = "s" + random.nextInt(8);
      if (random.nextInt(8) == 0) {
        log.flagErasure();
        log.drop(source);
        plain.keySet().removeIf(pair -> pair.contains(source));
      } else {
        String target = "t" + random.nextInt(8);
        log.edge(EdgeOp.ADD, source, target, 1, 0);
        plain.merge(List.of(source, target), 1.0, Double::sum);
      }
      log.flush();
      clock.advance(Duration.ofMinutes(2));
      switch (random.nextInt(8)) {
        case 0 -> table = open(1L << 30);
        case 1 -> assertThat(EdgeFixtures.of(table.current().join())).isEqualTo(plain);
        default -> table.tick();
      }
    }
    assertThat(EdgeFixtures.of(open(1L << 30).current().join())).isEqualTo(plain);
    assertThat(store.approximateNumEntries()).isLessThan(100);
  }

  @Test
  void anInterruptedRewriteLosesNothingAndLeavesNothingBehind() {
    EdgeStore table = open(1L << 30);
    fill(table, 20_000);
    tickUntil(table, () -> store.get("base/1/0/t") != null);
    assertThat(store.get("tail/0/t")).as("the draft is not whole yet").isNotNull();

    EdgeStore restarted = open(1L << 30);
    assertThat(restarted.current().join().size()).isEqualTo(20_000);
    tickUntil(restarted, () -> store.get("tail/0/t") == null);
    assertThat(open(1L << 30).current().join().size()).isEqualTo(20_000);
    restarted.delete();
    assertThat(store.approximateNumEntries()).isZero();
  }

  @Test
  void aTableThatTheHeapCannotHoldFailsWithTheNumbersAndStaysStored() {
    EdgeStore table = open(100L << 20);
    fill(table, 10_000);
    CompletableFuture<EdgeTable> current = table.current();
    tickUntil(table, current::isDone);

    assertThatThrownBy(current::join).hasMessageContaining("MB of heap");
    assertThat(open(1L << 30).current().join().size()).isEqualTo(10_000);
  }

  @Test
  void aHistoryLargerThanTheHeapIsReadInStepsAndOnlyUpToTheRequest() {
    EdgeStore table = open(100L << 20);
    IntStream.range(0, 200).forEach(again -> fill(table, 100));
    CompletableFuture<EdgeTable> current = table.current();
    fill(table, 101);
    tickUntil(table, current::isDone);

    assertThat(current.join().size()).isEqualTo(100);
    assertThat(table.current().join().size()).isEqualTo(101);
  }

  private static void fill(EdgeStore table, int edges) {
    EdgeChangeWriter log = new EdgeChangeWriter(table::append);
    IntStream.range(0, edges).forEach(i -> log.edge(EdgeOp.SET, "x".repeat(1000) + i, "hub", 1, 0));
    log.flush();
  }

  private void tickUntil(EdgeStore table, BooleanSupplier done) {
    for (int tick = 0; !done.getAsBoolean(); tick++) {
      assertThat(tick).isLessThan(20);
      table.tick();
    }
  }

  private EdgeStore open(long heapBytes) {
    InstanceContext instance =
        new InstanceContext(
            "test",
            Settings.of(Map.of()),
            clock,
            null,
            new StreamMeters(new SimpleMeterRegistry()),
            new HeapBudget(heapBytes),
            null,
            Runnable::run,
            null,
            Map.of());
    EdgeStore table =
        new EdgeStore(new VersionedStore(store), "t", "the table", instance, edges -> {});
    table.define(Ageing.NONE);
    return table;
  }

  private static KeyValueStore<String, byte[]> inMemory() {
    KeyValueStore<String, byte[]> store =
        Stores.keyValueStoreBuilder(
                Stores.inMemoryKeyValueStore("test"), Serdes.String(), FormatVersion.SERDE)
            .withLoggingDisabled()
            .build();
    store.init(new MockProcessorContext<>().getStateStoreContext(), store);
    return store;
  }
}
