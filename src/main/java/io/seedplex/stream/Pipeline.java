package io.seedplex.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.seedplex.kafka.Topic;
import io.seedplex.kafka.Topics;
import io.seedplex.model.Times;
import io.seedplex.stream.coordinator.Coordinator;
import io.seedplex.stream.coordinator.InputProbe;
import io.seedplex.stream.instance.Instance;
import io.seedplex.stream.instance.Outlet;
import io.seedplex.stream.intake.CountedStore;
import io.seedplex.stream.intake.Intake;
import io.seedplex.stream.owner.Owner;
import java.time.Clock;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.kafka.common.serialization.ByteArrayDeserializer;
import org.apache.kafka.common.serialization.ByteArraySerializer;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.AutoOffsetReset;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.processor.TimestampExtractor;
import org.apache.kafka.streams.processor.api.ProcessorSupplier;
import org.apache.kafka.streams.state.KeyValueBytesStoreSupplier;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.StoreBuilder;
import org.apache.kafka.streams.state.Stores;

/**
 * The topology: inputs to intake, to the coordinator, to the layers' owners. It is the same for any
 * number of layers and instances. Each stage's store has the stage's name.
 */
public final class Pipeline {
  private final Topology topology = new Topology();
  private final Topics topics;
  private final Clock clock;

  private Pipeline(Instance instance) {
    topics = new Topics(instance.settings());
    clock = instance.clock();
  }

  public static Topology build(Instance instance, InputProbe probe, int workPartitions) {
    Pipeline pipeline = new Pipeline(instance);
    CountedStore packs = new CountedStore();
    pipeline.stage(
        Intake.NAME,
        pipeline.topics.inputs(),
        () -> new Intake(instance, packs),
        store(packs, Topic.INTAKE_STORE).withCachingEnabled());
    pipeline.sinks(Intake.NAME, Topic.LOG, Topic.DEAD_LETTERS);
    pipeline.stage(
        Coordinator.NAME,
        pipeline.names(Topic.LOG, Topic.INBOX),
        () -> new Coordinator(instance, probe, workPartitions),
        store(Stores.persistentKeyValueStore(Coordinator.NAME), Topic.COORDINATOR_STORE));
    pipeline.sinks(Coordinator.NAME, Topic.SEEDS, Topic.JOBS, Topic.STATUS, Topic.DEAD_LETTERS);
    pipeline.topology.addSink(
        Outlet.sink(Coordinator.NAME, Topic.WORK),
        pipeline.topics.name(Topic.WORK),
        new ByteArraySerializer(),
        new ByteArraySerializer(),
        (topic, key, value, partitions) ->
            Optional.of(Set.of(Integer.valueOf(new String(key, UTF_8)))),
        Coordinator.NAME);
    pipeline.stage(
        Owner.NAME,
        pipeline.names(Topic.WORK, Topic.CALLS),
        () -> new Owner(instance),
        store(Stores.persistentKeyValueStore(Owner.NAME), Topic.LAYER_STORE));
    return pipeline.topology;
  }

  private void stage(
      String name,
      List<String> sources,
      ProcessorSupplier<byte[], byte[], byte[], byte[]> processor,
      StoreBuilder<?> store) {
    // A record may have no timestamp, which by default would end the stream thread.
    TimestampExtractor time =
        (record, partitionTime) ->
            record.timestamp() < 0 ? clock.millis() : Math.min(record.timestamp(), Times.LATEST);
    topology.addSource(
        (AutoOffsetReset) null,
        name + "-source",
        time,
        new ByteArrayDeserializer(),
        new ByteArrayDeserializer(),
        sources.toArray(String[]::new));
    topology.addProcessor(name, processor, name + "-source");
    topology.addStateStore(store, name);
  }

  private static StoreBuilder<KeyValueStore<String, byte[]>> store(
      KeyValueBytesStoreSupplier stores, Topic changelog) {
    return Stores.keyValueStoreBuilder(stores, Serdes.String(), Serdes.ByteArray())
        .withLoggingEnabled(changelog.config());
  }

  private void sinks(String processor, Topic... targets) {
    for (Topic topic : targets) {
      topology.addSink(
          Outlet.sink(processor, topic),
          topics.name(topic),
          new ByteArraySerializer(),
          new ByteArraySerializer(),
          processor);
    }
  }

  private List<String> names(Topic... some) {
    return Arrays.stream(some).map(topics::name).toList();
  }
}
