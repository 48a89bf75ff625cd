package io.seedplex.stream;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import io.seedplex.kafka.Topic;
import io.seedplex.kafka.TopicNames;
import io.seedplex.kafka.message.ChunkedMessage;
import io.seedplex.kafka.message.Message;
import io.seedplex.kafka.message.MessageSender;
import io.seedplex.memory.HeapBudget;
import io.seedplex.model.LayerDefinition;
import io.seedplex.settings.Settings;
import io.seedplex.stream.coordinator.CoordinatorProcessor;
import io.seedplex.stream.instance.AttemptResources;
import io.seedplex.stream.instance.InstanceContext;
import io.seedplex.stream.intake.CountedStore;
import io.seedplex.stream.intake.IntakeProcessor;
import io.seedplex.stream.metrics.StreamMeters;
import io.seedplex.stream.owner.LayerOwnerProcessor;
import java.time.Clock;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ForkJoinPool;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.streams.processor.api.MockProcessorContext;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueStore;
import org.apache.kafka.streams.state.Stores;
import org.junit.jupiter.api.Test;

/**
 * After a commit has timed out, Kafka Streams closes a task's processors, restores their stores and
 * starts the same objects again. It leaves their timers running.
 */
class TaskRestartTest {
  private final List<Topic> woken = new ArrayList<>();
  private final InstanceContext instance =
      new InstanceContext(
          "one",
          Settings.of(Map.of()),
          Clock.systemUTC(),
          new RecordingSender(),
          new StreamMeters(new SimpleMeterRegistry()),
          new HeapBudget(1 << 30),
          new AttemptResources(ForkJoinPool.commonPool(), new HeapBudget(1L << 30)),
          Runnable::run,
          Runnable::run,
          new HashMap<>());

  @Test
  void theIntakeLeavesNoTimerBehind() {
    runTwice(
        IntakeProcessor.NAME,
        new IntakeProcessor(instance, new CountedStore()),
        Topic.LAYERS,
        "{\"layer\":\"x\"}".getBytes(UTF_8));
  }

  @Test
  void theCoordinatorTicksFromItsFirstRecordUntilItCloses() {
    runTwice(
        CoordinatorProcessor.NAME,
        new CoordinatorProcessor(instance, null, 1),
        Topic.INBOX,
        record(new Message.WakeUp()));
    assertThat(woken).containsExactly(Topic.INBOX, Topic.INBOX);
  }

  @Test
  void anOwnerTicksFromItsFirstRecordUntilItCloses() {
    runTwice(
        LayerOwnerProcessor.NAME,
        new LayerOwnerProcessor(instance),
        Topic.WORK,
        record(new Message.DefineLayer(LayerDefinition.defaults("x"))));
    assertThat(woken).as("only once it has a layer").containsExactly(Topic.CALLS);
  }

  /**
   * Holders that have lost the task go on as if they had it, in every step that Kafka cannot fence:
   * they start, find whatever pack is open, and pass it on at any later time.
   */
  @Test
  void everyEventIsAppliedOnceWhateverZombieInstancesForward() {
    MockProcessorContext<byte[], byte[]> context = new MockProcessorContext<>();
    addStore(IntakeProcessor.NAME, context);
    String edges = new TopicNames(instance.settings()).name(Topic.EDGES);
    byte[] add =
        "{'layer':'x','source':'a','target':'b','op':'add'}".replace('\'', '"').getBytes(UTF_8);
    SplittableRandom random = new SplittableRandom(1);
    List<IntakeInstance> former = new ArrayList<>();
    IntakeInstance current = new IntakeInstance(context);
    int sent = 0;
    for (int step = 0; step < 1000; step++) {
      switch (random.nextInt(7)) {
        case 0 -> current = new IntakeInstance(context); // The last one was killed.
        case 1 -> current.tick();
        case 2 -> former.add(new IntakeInstance(context));
        case 3 -> {
          if (!former.isEmpty()) {
            former.remove(random.nextInt(former.size())).tick();
          }
        }
        default -> {
          context.setRecordMetadata(edges, 0, sent++);
          current.process(add);
        }
      }
    }
    current.tick();
    former.forEach(IntakeInstance::tick);

    try (TopologyHarness topology = new TopologyHarness()) {
      context.forwarded().forEach(batch -> topology.pipe(Topic.LOG, batch.record().value()));
      assertThat(topology.export().layers().get(0).edges().weight(0)).isEqualTo(sent);
    }
  }

  /** An intake with its own timers, on a context and a store that all holders share. */
  private final class IntakeInstance {
    private final MockProcessorContext<byte[], byte[]> context;
    private final IntakeProcessor intake = new IntakeProcessor(instance, new CountedStore());
    private final List<MockProcessorContext.CapturedPunctuator> timers = new ArrayList<>();

    IntakeInstance(MockProcessorContext<byte[], byte[]> context) {
      this.context = context;
      // A restore copies the pack, so that later events do not show in what is inherited.
      KeyValueStore<String, byte[]> store = context.getStateStore(IntakeProcessor.NAME);
      byte[] live = store.get("open");
      store.put("open", live == null ? null : live.clone());
      noteTimers(() -> intake.init(context));
      store.put("open", live);
    }

    void process(byte[] value) {
      noteTimers(() -> intake.process(new Record<>(null, value, 0)));
    }

    void tick() {
      timers.stream()
          .filter(timer -> !timer.cancelled())
          .forEach(timer -> timer.getPunctuator().punctuate(0));
    }

    private void noteTimers(Runnable step) {
      int before = context.scheduledPunctuators().size();
      step.run();
      context.scheduledPunctuators().stream().skip(before).forEach(timers::add);
    }
  }

  private static KeyValueStore<String, byte[]> addStore(
      String name, MockProcessorContext<byte[], byte[]> context) {
    KeyValueStore<String, byte[]> store =
        Stores.keyValueStoreBuilder(
                Stores.inMemoryKeyValueStore(name), Serdes.String(), Serdes.ByteArray())
            .withLoggingDisabled()
            .build();
    store.init(context.getStateStoreContext(), store);
    context.addStateStore(store);
    return store;
  }

  private void runTwice(
      String name,
      Processor<byte[], byte[], byte[], byte[]> processor,
      Topic source,
      byte[] value) {
    MockProcessorContext<byte[], byte[]> context = new MockProcessorContext<>();
    addStore(name, context);
    context.setRecordMetadata(new TopicNames(instance.settings()).name(source), 0, 0);
    for (int life = 0; life < 2; life++) {
      processor.init(context);
      if (!(processor instanceof IntakeProcessor)) {
        assertThat(context.scheduledPunctuators())
            .as("before a record, Kafka could not fence what a timer writes")
            .allMatch(timer -> timer.cancelled());
      }
      processor.process(new Record<>(null, value, 0));
      assertThat(context.scheduledPunctuators()).filteredOn(timer -> !timer.cancelled()).hasSize(1);
      processor.close();
      assertThat(context.scheduledPunctuators()).allMatch(timer -> timer.cancelled());
    }
  }

  private static byte[] record(Message message) {
    List<byte[]> chunks = new ArrayList<>();
    new ChunkedMessage(message).forEachChunk(chunks::add);
    return chunks.get(0);
  }

  private final class RecordingSender implements MessageSender {
    @Override
    public void send(Topic topic, int partition, ChunkedMessage chunked) {
      if (chunked.message() instanceof Message.WakeUp) {
        woken.add(topic);
      }
    }

    @Override
    public CompletableFuture<?> delivered() {
      return CompletableFuture.allOf();
    }
  }
}
