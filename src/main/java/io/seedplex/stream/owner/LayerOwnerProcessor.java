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
  private final Map<String, EdgeStore> edgeStores = new HashMap<>();
  private final Map<String, SnapshotSession> open = new HashMap<>();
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
    EdgeStore.names(store).forEach(this::edgeStore);
    store.forEach(
        DEFINITION,
        (layer, json) -> edgeStore(layer).define(Json.read(json, LayerDefinition.class).ageing()));
    store.forEach(
        OPEN,
        (layer, attempt) ->
            instance
                .sender()
                .toCoordinator(new Message.SnapshotLost(new String(attempt, UTF_8), layer, true)));
    if (!edgeStores.isEmpty()) {
      instance
          .sender()
          .send(
              Topic.CALLS, context.taskId().partition(), new ChunkedMessage(new Message.WakeUp()));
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
    if (!edgeStores.isEmpty()) { // A partition without layers stays quiet.
      timer.start(context, () -> edgeStores.values().forEach(EdgeStore::tick));
    }
  }

  private void apply(ChunkedMessage chunked) {
    Message message = chunked.message();
    if (message instanceof Message.ChangeEdges changes) {
      edgeStore(changes.layer()).append(chunked.payload(), changes.erases());
    } else if (message instanceof Message.DefineLayer define) {
      store.putJson(DEFINITION + define.definition().layer(), define.definition());
      edgeStore(define.definition().layer()).define(define.definition().ageing());
    } else if (message instanceof Message.DropLayer drop) {
      edgeStore(drop.layer()).delete();
      edgeStores.remove(drop.layer());
      store.remove(DEFINITION + drop.layer());
    } else if (message instanceof Message.OpenSnapshot request) {
      open(request);
    } else if (message instanceof Message.Call call) {
      call(call, chunked.payload());
    } else if (message instanceof Message.CloseSnapshots) {
      closeSnapshots();
    }
  }

  private EdgeStore edgeStore(String layer) {
    return edgeStores.computeIfAbsent(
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
                            new Message.LayerSize(
                                name, edges.accounts().size(), edges.size(), instance.name()))));
  }

  private void open(Message.OpenSnapshot request) {
    String name = request.layer();
    LayerDefinition declared = store.json(DEFINITION + name, LayerDefinition.class);
    LayerDefinition definition = requireNonNullElse(declared, LayerDefinition.defaults(name));
    store.put(OPEN + name, request.attempt().getBytes(UTF_8));
    SnapshotSession earlier =
        open.put(
            name,
            new SnapshotSession(
                request,
                edgeStore(name)
                    .current()
                    .thenApply(edges -> new Layer(definition, declared != null, edges)),
                instance));
    if (earlier != null) {
      earlier.close();
    }
  }

  private void call(Message.Call call, byte[] payload) {
    SnapshotSession layer = open.get(call.layer());
    if (layer != null && layer.attempt().equals(call.attempt())) {
      layer.answer(call, payload);
    } else {
      instance.sender().toCoordinator(new Message.SnapshotLost(call.attempt(), call.layer(), true));
    }
  }

  private void closeSnapshots() {
    List<String> noted = new ArrayList<>();
    store.forEach(OPEN, (layer, attempt) -> noted.add(layer));
    noted.forEach(layer -> store.remove(OPEN + layer));
    open.values().forEach(SnapshotSession::close);
    open.clear();
  }

  @Override
  public void close() {
    timer.stop();
    open.forEach(
        (name, layer) -> {
          layer.close();
          instance.sender().toCoordinator(new Message.SnapshotLost(layer.attempt(), name, false));
        });
    open.clear();
    edgeStores.values().forEach(EdgeStore::close);
    edgeStores.clear();
    assemblers.clear();
  }
}
