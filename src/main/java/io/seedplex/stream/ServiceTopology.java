package io.seedplex.stream;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.seedplex.kafka.Topic;
import io.seedplex.kafka.TopicNames;
import io.seedplex.model.Times;
import io.seedplex.stream.coordinator.CoordinatorProcessor;
import io.seedplex.stream.coordinator.catchup.OffsetProbe;
import io.seedplex.stream.instance.InstanceContext;
import io.seedplex.stream.intake.CountedStore;
import io.seedplex.stream.intake.IntakeProcessor;
import io.seedplex.stream.owner.LayerOwnerProcessor;
import io.seedplex.stream.processor.RecordForwarder;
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
public final class ServiceTopology {
  private final Topology topology = new Topology();
  private final TopicNames topics;
  private final Clock clock;

  private ServiceTopology(InstanceContext instance) {
    topics = new TopicNames(instance.settings());
    clock = instance.clock();
  }

  public static Topology build(InstanceContext instance, OffsetProbe probe, int workPartitions) {
    ServiceTopology pipeline = new ServiceTopology(instance);
    CountedStore batches = new CountedStore();
    pipeline.stage(
        IntakeProcessor.NAME,
        pipeline.topics.inputs(),
        () -> new IntakeProcessor(instance, batches),
        store(batches, Topic.INTAKE_STORE).withCachingEnabled());
    pipeline.sinks(IntakeProcessor.NAME, Topic.LOG, Topic.DEAD_LETTERS);
    pipeline.stage(
        CoordinatorProcessor.NAME,
        pipeline.names(Topic.LOG, Topic.INBOX),
        () -> new CoordinatorProcessor(instance, probe, workPartitions),
        store(Stores.persistentKeyValueStore(CoordinatorProcessor.NAME), Topic.COORDINATOR_STORE));
    pipeline.sinks(
        CoordinatorProcessor.NAME, Topic.SEEDS, Topic.JOBS, Topic.STATUS, Topic.DEAD_LETTERS);
    pipeline.topology.addSink(
        RecordForwarder.sink(CoordinatorProcessor.NAME, Topic.WORK),
        pipeline.topics.name(Topic.WORK),
        new ByteArraySerializer(),
        new ByteArraySerializer(),
        (topic, key, value, partitions) ->
            Optional.of(Set.of(Integer.valueOf(new String(key, UTF_8)))),
        CoordinatorProcessor.NAME);
    pipeline.stage(
        LayerOwnerProcessor.NAME,
        pipeline.names(Topic.WORK, Topic.CALLS),
        () -> new LayerOwnerProcessor(instance),
        store(Stores.persistentKeyValueStore(LayerOwnerProcessor.NAME), Topic.LAYER_STORE));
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
          RecordForwarder.sink(processor, topic),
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
