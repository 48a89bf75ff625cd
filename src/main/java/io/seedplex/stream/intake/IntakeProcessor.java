package io.seedplex.stream.intake;

import static java.util.Objects.requireNonNull;

import io.seedplex.events.CommandParser;
import io.seedplex.events.Event;
import io.seedplex.events.EventParser;
import io.seedplex.events.EventSplitter;
import io.seedplex.events.ParsedEvent;
import io.seedplex.kafka.Topic;
import io.seedplex.kafka.TopicNames;
import io.seedplex.model.InputException;
import io.seedplex.stream.batch.EventBatch;
import io.seedplex.stream.batch.EventBatchWriter;
import io.seedplex.stream.batch.RecordPosition;
import io.seedplex.stream.instance.InstanceContext;
import io.seedplex.stream.metrics.StreamMeters;
import io.seedplex.stream.processor.Initializer;
import io.seedplex.stream.processor.PunctuationTimer;
import io.seedplex.stream.processor.RecordForwarder;
import io.seedplex.stream.processor.TypedTopic;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.processor.api.RecordMetadata;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;

/**
 * Reads one partition of every input topic. Sound events go into a {@link EventBatch}; the others
 * go to the dead-letter topic.
 *
 * <p>Kafka Streams may commit after any record and has no hook before it does, so the open pack
 * must be in a store after each one. The store's cache keeps the pack's own array, and writes it
 * out only at a commit. Until then later events show in it, and it need not be put there again.
 *
 * <p>The task's next holder inherits that pack, and passes it on before Kafka can fence it. So an
 * instance that has lost the task may do the same, even with a pack that is still growing
 * elsewhere. That is harmless: the step leaves the store alone, and the coordinator skips what it
 * already has.
 */
public final class IntakeProcessor implements Processor<byte[], byte[], Object, Object> {
  public static final String NAME = "intake";

  private static final int FULL_BYTES = 256 << 10;
  private static final String OPEN = "open";

  private final InstanceContext instance;
  private final CountedStore beneathCache;
  private final Map<String, Topic> topics;
  private final PunctuationTimer linger = new PunctuationTimer(Duration.ofMillis(25));
  private ProcessorContext<Object, Object> context;
  private KeyValueStore<String, EventBatch> store;
  private RecordForwarder forwarder;
  private EventBatchWriter batch;

  /** The pack that was open when this task last stopped. */
  private @Nullable EventBatch inherited;

  /** The array that was last put, and the count of writes before that. */
  private byte @Nullable [] cached;

  private long writesBefore;

  public IntakeProcessor(InstanceContext instance, CountedStore beneathCache) {
    this.instance = instance;
    this.beneathCache = beneathCache;
    topics = new TopicNames(instance.settings()).all();
  }

  @Override
  @Initializer
  public void init(ProcessorContext<Object, Object> taskContext) {
    context = taskContext;
    store = context.getStateStore(NAME);
    forwarder = new RecordForwarder(context, NAME, instance);
    batch = new EventBatchWriter(new SecureRandom().nextLong(), 0);
    inherited = store.get(OPEN);
    if (inherited != null) { // It cannot wait for a record, since none may ever come.
      flushSoon();
    }
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    RecordMetadata metadata = context.recordMetadata().orElseThrow();
    RecordPosition origin =
        new RecordPosition(metadata.topic(), metadata.partition(), metadata.offset());
    Topic topic = requireNonNull(topics.get(origin.topic()));
    if (inherited != null) {
      flush();
    }
    if (record.value() == null) {
      instance.meters().count(StreamMeters.Skip.NULL);
    } else {
      acceptAll(topic, origin, record);
    }
    batch.endRecord(origin);
    if (topic == Topic.COMMANDS) {
      flush();
      forwarder.requestCommit();
    } else if (batch.size() >= FULL_BYTES) {
      flush();
    } else {
      storeOpenBatch();
      flushSoon();
    }
  }

  private void storeOpenBatch() {
    long writes = beneathCache.writes();
    EventBatch open = batch.view();
    if (cached != open.bytes() || writes != writesBefore) {
      cached = open.bytes();
      writesBefore = writes;
      store.put(OPEN, open);
    }
  }

  private void acceptAll(Topic topic, RecordPosition origin, Record<byte[], byte[]> record) {
    List<byte[]> events;
    try {
      events = EventSplitter.split(record.value());
    } catch (InputException e) {
      forwarder.deadLetter(origin, record.key(), record.value(), e);
      return;
    }
    for (byte[] json : events) {
      try {
        accept(topic, origin, json, record.timestamp());
      } catch (InputException e) {
        forwarder.deadLetter(origin, record.key(), json, e);
      }
      if (batch.size() >= FULL_BYTES) {
        flush();
      }
    }
  }

  private void accept(Topic topic, RecordPosition origin, byte[] json, long time) {
    if (topic == Topic.COMMANDS) {
      CommandParser.parse(json);
      batch.addCommand(origin, json);
      return;
    }
    ParsedEvent parsed = EventParser.parse(typeOf(topic), json, time);
    instance.meters().count(parsed.type());
    if (parsed.event() instanceof Event.Edge edge && edge.source().equals(edge.target())) {
      instance.meters().count(StreamMeters.Skip.LOOP);
    } else {
      batch.addEvent(origin, parsed, json);
    }
  }

  private static Event.@Nullable Type typeOf(Topic topic) {
    return switch (topic) {
      case LAYERS -> Event.Type.LAYER;
      case EDGES -> Event.Type.EDGE;
      case OVERLAPS -> Event.Type.OVERLAP;
      case ACCOUNTS -> Event.Type.ACCOUNT;
      default -> null;
    };
  }

  /** The timer runs only while a pack is open, since each of its ticks costs a transaction. */
  private void flushSoon() {
    linger.start(
        context,
        () -> {
          flush();
          linger.stop();
        });
  }

  @Override
  public void close() {
    linger.stop();
  }

  private void flush() {
    if (inherited != null) {
      forwarder.send(TypedTopic.LOG, null, inherited);
      inherited = null;
    } else if (!batch.isEmpty()) {
      forwarder.send(TypedTopic.LOG, null, batch.build());
      store.put(OPEN, null);
      batch = batch.next();
    }
  }
}
