package io.seedplex.stream.owner;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.seedplex.events.Json;
import io.seedplex.graph.Layer;
import io.seedplex.kafka.Topic;
import io.seedplex.kafka.message.ChunkedMessage;
import io.seedplex.kafka.message.Message;
import io.seedplex.model.LayerDefinition;
import io.seedplex.stream.instance.InstanceContext;
import io.seedplex.stream.processor.Initializer;
import io.seedplex.stream.processor.PunctuationTimer;
import io.seedplex.stream.store.EdgeStore;
import io.seedplex.stream.store.VersionedStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.streams.processor.api.Processor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;

/**
 * Holds the layers of one partition of the work topic.
 *
 * <p>A marker's offset commits while the pools are still working on it. So each open layer is noted
 * in the store, and the next owner tells the coordinator that its snapshot is lost.
 */
public final class LayerOwnerProcessor implements Processor<byte[], byte[], byte[], byte[]> {
  public static final String NAME = "layers";

  private static final String DEFINITION = "definition/";
  private static final String OPEN = "open/";

  private final InstanceContext instance;
  private final Map<String, EdgeStore> tables = new HashMap<>();
  private final Map<String, OpenSnapshot> open = new HashMap<>();
  private final Map<String, ChunkedMessage.Assembler> assemblers = new HashMap<>();
  private final PunctuationTimer timer = new PunctuationTimer(Duration.ofSeconds(1));
  private ProcessorContext<byte[], byte[]> context;
  private VersionedStore store;

  public LayerOwnerProcessor(InstanceContext instance) {
    this.instance = instance;
  }

  @Override
  @Initializer
  public void init(ProcessorContext<byte[], byte[]> taskContext) {
    context = taskContext;
    store = new VersionedStore(context.getStateStore(NAME));
    EdgeStore.names(store).forEach(this::table);
    store.forEach(
        DEFINITION,
        (layer, json) -> table(layer).define(Json.read(json, LayerDefinition.class).ageing()));
    store.forEach(
        OPEN,
        (layer, attempt) ->
            instance
                .sender()
                .toCoordinator(new Message.Lost(new String(attempt, UTF_8), layer, true)));
    if (!tables.isEmpty()) {
      instance
          .sender()
          .send(Topic.CALLS, context.taskId().partition(), new ChunkedMessage(new Message.Wake()));
    }
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    ChunkedMessage chunked =
        assemblers
            .computeIfAbsent(
                context.recordMetadata().orElseThrow().topic(),
                topic -> new ChunkedMessage.Assembler())
            .add(record.value());
    if (chunked != null) {
      apply(chunked);
    }
    if (!tables.isEmpty()) { // A partition without layers stays quiet.
      timer.start(context, () -> tables.values().forEach(EdgeStore::tick));
    }
  }

  private void apply(ChunkedMessage chunked) {
    Message message = chunked.message();
    if (message instanceof Message.Changes changes) {
      table(changes.layer()).append(chunked.payload(), changes.erases());
    } else if (message instanceof Message.Define define) {
      store.putJson(DEFINITION + define.definition().layer(), define.definition());
      table(define.definition().layer()).define(define.definition().ageing());
    } else if (message instanceof Message.Drop drop) {
      table(drop.layer()).delete();
      tables.remove(drop.layer());
      store.remove(DEFINITION + drop.layer());
    } else if (message instanceof Message.Open marker) {
      open(marker);
    } else if (message instanceof Message.Call call) {
      call(call, chunked.payload());
    } else if (message instanceof Message.Close) {
      closeLayers();
    }
  }

  private EdgeStore table(String layer) {
    return tables.computeIfAbsent(
        layer,
        name ->
            new EdgeStore(
                store,
                name,
                instance,
                edges ->
                    instance
                        .sender()
                        .toCoordinator(
                            new Message.Sized(
                                name, edges.accounts().size(), edges.size(), instance.name()))));
  }

  private void open(Message.Open marker) {
    String name = marker.layer();
    LayerDefinition declared = store.json(DEFINITION + name, LayerDefinition.class);
    LayerDefinition definition = requireNonNullElse(declared, LayerDefinition.defaults(name));
    store.put(OPEN + name, marker.attempt().getBytes(UTF_8));
    OpenSnapshot earlier =
        open.put(
            name,
            new OpenSnapshot(
                marker,
                table(name)
                    .current()
                    .thenApply(edges -> new Layer(definition, declared != null, edges)),
                instance));
    if (earlier != null) {
      earlier.close();
    }
  }

  private void call(Message.Call call, byte[] question) {
    OpenSnapshot layer = open.get(call.layer());
    if (layer != null && layer.attempt().equals(call.attempt())) {
      layer.answer(call, question);
    } else {
      instance.sender().toCoordinator(new Message.Lost(call.attempt(), call.layer(), true));
    }
  }

  private void closeLayers() {
    List<String> noted = new ArrayList<>();
    store.forEach(OPEN, (layer, attempt) -> noted.add(layer));
    noted.forEach(layer -> store.remove(OPEN + layer));
    open.values().forEach(OpenSnapshot::close);
    open.clear();
  }

  @Override
  public void close() {
    timer.stop();
    open.forEach(
        (name, layer) -> {
          layer.close();
          instance.sender().toCoordinator(new Message.Lost(layer.attempt(), name, false));
        });
    open.clear();
    tables.values().forEach(EdgeStore::close);
    tables.clear();
    assemblers.clear();
  }
}
