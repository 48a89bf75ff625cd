package io.seedplex.stream.coordinator;

import static java.util.Objects.requireNonNull;

import io.seedplex.kafka.Topic;
import io.seedplex.kafka.TopicNames;
import io.seedplex.kafka.message.Message;
import io.seedplex.stream.coordinator.catchup.OffsetProbe;
import io.seedplex.stream.coordinator.context.CoordinatorContext;
import io.seedplex.stream.instance.InstanceContext;
import io.seedplex.stream.processor.Initializer;
import io.seedplex.stream.processor.PunctuationTimer;
import io.seedplex.stream.processor.RecordForwarder;
import io.seedplex.stream.store.VersionedStore;
import java.time.Duration;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * The processor. Each time Kafka Streams gives it the task, it reads a new {@link CoordinatorState}
 * from the store.
 */
public final class CoordinatorProcessor implements Processor<byte[], byte[], byte[], byte[]> {
  public static final String NAME = "coordinator";

  private final InstanceContext instance;
  private final OffsetProbe probe;
  private final int workPartitions;
  private final String log;
  private final PunctuationTimer timer = new PunctuationTimer(Duration.ofMillis(500));
  private ProcessorContext<byte[], byte[]> context;
  private @Nullable CoordinatorState state;

  public CoordinatorProcessor(InstanceContext instance, OffsetProbe probe, int workPartitions) {
    this.instance = instance;
    this.probe = probe;
    this.workPartitions = workPartitions;
    log = new TopicNames(instance.settings()).name(Topic.LOG);
  }

  @Override
  @Initializer
  public void init(ProcessorContext<byte[], byte[]> taskContext) {
    context = taskContext;
    VersionedStore store = new VersionedStore(context.getStateStore(NAME));
    RecordForwarder forwarder = new RecordForwarder(context, NAME, instance);
    state =
        new CoordinatorState(
            new CoordinatorContext(store, forwarder, instance), probe, workPartitions);
    instance.sender().toCoordinator(new Message.WakeUp());
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    CoordinatorState current = requireNonNull(state);
    timer.start(context, current::tick);
    if (context.recordMetadata().orElseThrow().topic().equals(log)) {
      current.onBatch(record.value());
    } else {
      current.onInbox(record.value());
    }
  }

  @Override
  public void close() {
    timer.stop();
    if (state != null) {
      state.close();
      state = null;
    }
  }
}
