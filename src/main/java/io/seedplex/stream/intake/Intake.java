package io.seedplex.stream.intake;

import static java.util.Objects.requireNonNull;

import io.seedplex.events.Batches;
import io.seedplex.events.Commands;
import io.seedplex.events.Event;
import io.seedplex.events.Events;
import io.seedplex.events.Received;
import io.seedplex.kafka.Topic;
import io.seedplex.kafka.Topics;
import io.seedplex.model.InputException;
import io.seedplex.stream.instance.Initializer;
import io.seedplex.stream.instance.Instance;
import io.seedplex.stream.instance.Meters;
import io.seedplex.stream.instance.Origin;
import io.seedplex.stream.instance.Outlet;
import io.seedplex.stream.instance.Ticker;
import io.seedplex.stream.store.Pack;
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
 * Reads one partition of every input topic. Sound events go into a {@link Pack}; the others go to
 * the dead-letter topic.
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
public final class Intake implements Processor<byte[], byte[], byte[], byte[]> {
  public static final String NAME = "intake";

  private static final int FULL_BYTES = 256 << 10;
  private static final String OPEN = "open";

  private final Instance instance;
  private final CountedStore beneathCache;
  private final Map<String, Topic> topics;
  private final Ticker linger = new Ticker(Duration.ofMillis(25));
  private ProcessorContext<byte[], byte[]> context;
  private KeyValueStore<String, byte[]> store;
  private Outlet outlet;
  private Pack pack;

  /** The pack that was open when this task last stopped. */
  private byte @Nullable [] inherited;

  /** The array that was last put, and the count of writes before that. */
  private byte @Nullable [] cached;

  private long writesBefore;

  public Intake(Instance instance, CountedStore beneathCache) {
    this.instance = instance;
    this.beneathCache = beneathCache;
    topics = new Topics(instance.settings()).all();
  }

  @Override
  @Initializer
  public void init(ProcessorContext<byte[], byte[]> taskContext) {
    context = taskContext;
    store = context.getStateStore(NAME);
    outlet = new Outlet(context, NAME, instance);
    pack = new Pack(new SecureRandom().nextLong());
    inherited = store.get(OPEN);
    if (inherited != null) { // It cannot wait for a record, since none may ever come.
      flushSoon();
    }
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    RecordMetadata metadata = context.recordMetadata().orElseThrow();
    Origin origin = new Origin(metadata.topic(), metadata.partition(), metadata.offset());
    Topic topic = requireNonNull(topics.get(origin.topic()));
    if (inherited != null) {
      flush();
    }
    if (record.value() == null) {
      instance.meters().count(Meters.Skip.NULL);
    } else {
      acceptAll(topic, origin, record);
    }
    pack.endRecord(origin);
    if (topic == Topic.COMMANDS) {
      flush();
      outlet.hurry();
    } else if (pack.size() >= FULL_BYTES) {
      flush();
    } else {
      keepOpenPack();
      flushSoon();
    }
  }

  private void keepOpenPack() {
    long writes = beneathCache.writes();
    if (cached != pack.padded() || writes != writesBefore) {
      cached = pack.padded();
      writesBefore = writes;
      store.put(OPEN, cached);
    }
  }

  private void acceptAll(Topic topic, Origin origin, Record<byte[], byte[]> record) {
    List<byte[]> events;
    try {
      events = Batches.split(record.value());
    } catch (InputException e) {
      outlet.deadLetter(origin, record.key(), record.value(), String.valueOf(e.getMessage()));
      return;
    }
    for (byte[] json : events) {
      try {
        accept(topic, origin, json, record.timestamp());
      } catch (InputException e) {
        outlet.deadLetter(origin, record.key(), json, String.valueOf(e.getMessage()));
      }
      if (pack.size() >= FULL_BYTES) {
        flush();
      }
    }
  }

  private void accept(Topic topic, Origin origin, byte[] json, long time) {
    if (topic == Topic.COMMANDS) {
      Commands.parse(json);
      pack.addCommand(origin, json);
      return;
    }
    Received received = Events.parse(typeOf(topic), json, time);
    instance.meters().count(received.type());
    if (received.event() instanceof Event.Edge edge && edge.source().equals(edge.target())) {
      instance.meters().count(Meters.Skip.LOOP);
    } else {
      pack.addEvent(origin, received, json);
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
      outlet.send(Topic.LOG, null, inherited);
      inherited = null;
    } else if (!pack.isEmpty()) {
      outlet.send(Topic.LOG, null, pack.toArray());
      store.put(OPEN, null);
      pack = pack.next();
    }
  }
}
