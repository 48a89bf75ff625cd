package io.seedplex.stream.coordinator;

import static java.util.Objects.requireNonNull;

import io.seedplex.kafka.Topic;
import io.seedplex.kafka.Topics;
import io.seedplex.kafka.wire.Message;
import io.seedplex.stream.instance.Initializer;
import io.seedplex.stream.instance.Instance;
import io.seedplex.stream.instance.Outlet;
import io.seedplex.stream.instance.Ticker;
import io.seedplex.stream.store.Ledger;
import java.time.Duration;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.jspecify.annotations.Nullable;

/**
 * The processor. Each time Kafka Streams gives it the task, it reads a new {@link Tenure} from the
 * store.
 */
public final class Coordinator implements Processor<byte[], byte[], byte[], byte[]> {
  public static final String NAME = "coordinator";

  private final Instance instance;
  private final InputProbe probe;
  private final int workPartitions;
  private final String log;
  private final Ticker ticker = new Ticker(Duration.ofMillis(500));
  private ProcessorContext<byte[], byte[]> context;
  private @Nullable Tenure tenure;

  public Coordinator(Instance instance, InputProbe probe, int workPartitions) {
    this.instance = instance;
    this.probe = probe;
    this.workPartitions = workPartitions;
    log = new Topics(instance.settings()).name(Topic.LOG);
  }

  @Override
  @Initializer
  public void init(ProcessorContext<byte[], byte[]> taskContext) {
    context = taskContext;
    Desk desk =
        new Desk(
            new Ledger(context.getStateStore(NAME)), new Outlet(context, NAME, instance), instance);
    tenure = new Tenure(desk, probe, workPartitions);
    instance.post().toCoordinator(new Message.Wake());
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    Tenure current = requireNonNull(tenure);
    ticker.start(context, current::tick);
    if (context.recordMetadata().orElseThrow().topic().equals(log)) {
      current.onPack(record.value());
    } else {
      current.onInbox(record.value());
    }
  }

  @Override
  public void close() {
    ticker.stop();
    if (tenure != null) {
      tenure.close();
      tenure = null;
    }
  }
}
