package io.seedplex.stream.owner;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.seedplex.events.Json;
import io.seedplex.graph.Layer;
import io.seedplex.kafka.Topic;
import io.seedplex.kafka.wire.Message;
import io.seedplex.kafka.wire.Parcel;
import io.seedplex.model.LayerDefinition;
import io.seedplex.stream.instance.Initializer;
import io.seedplex.stream.instance.Instance;
import io.seedplex.stream.instance.Ticker;
import io.seedplex.stream.store.Ledger;
import io.seedplex.stream.store.StoredTable;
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
public final class Owner implements Processor<byte[], byte[], byte[], byte[]> {
  public static final String NAME = "layers";

  private static final String DEFINITION = "definition/";
  private static final String OPEN = "open/";

  private final Instance instance;
  private final Map<String, StoredTable> tables = new HashMap<>();
  private final Map<String, OpenLayer> open = new HashMap<>();
  private final Map<String, Parcel.Assembler> assemblers = new HashMap<>();
  private final Ticker ticker = new Ticker(Duration.ofSeconds(1));
  private ProcessorContext<byte[], byte[]> context;
  private Ledger ledger;

  public Owner(Instance instance) {
    this.instance = instance;
  }

  @Override
  @Initializer
  public void init(ProcessorContext<byte[], byte[]> taskContext) {
    context = taskContext;
    ledger = new Ledger(context.getStateStore(NAME));
    StoredTable.names(ledger).forEach(this::table);
    ledger.forEach(
        DEFINITION,
        (layer, json) -> table(layer).define(Json.read(json, LayerDefinition.class).ageing()));
    ledger.forEach(
        OPEN,
        (layer, attempt) ->
            instance
                .post()
                .toCoordinator(new Message.Lost(new String(attempt, UTF_8), layer, true)));
    if (!tables.isEmpty()) {
      instance
          .post()
          .send(Topic.CALLS, context.taskId().partition(), new Parcel(new Message.Wake()));
    }
  }

  @Override
  public void process(Record<byte[], byte[]> record) {
    Parcel parcel =
        assemblers
            .computeIfAbsent(
                context.recordMetadata().orElseThrow().topic(), topic -> new Parcel.Assembler())
            .add(record.value());
    if (parcel != null) {
      apply(parcel);
    }
    if (!tables.isEmpty()) { // A partition without layers stays quiet.
      ticker.start(context, () -> tables.values().forEach(StoredTable::tick));
    }
  }

  private void apply(Parcel parcel) {
    Message message = parcel.message();
    if (message instanceof Message.Changes changes) {
      table(changes.layer()).append(parcel.bulk(), changes.erases());
    } else if (message instanceof Message.Define define) {
      ledger.putJson(DEFINITION + define.definition().layer(), define.definition());
      table(define.definition().layer()).define(define.definition().ageing());
    } else if (message instanceof Message.Drop drop) {
      table(drop.layer()).delete();
      tables.remove(drop.layer());
      ledger.remove(DEFINITION + drop.layer());
    } else if (message instanceof Message.Open marker) {
      open(marker);
    } else if (message instanceof Message.Call call) {
      call(call, parcel.bulk());
    } else if (message instanceof Message.Close) {
      closeLayers();
    }
  }

  private StoredTable table(String layer) {
    return tables.computeIfAbsent(
        layer,
        name ->
            new StoredTable(
                ledger,
                name,
                instance,
                edges ->
                    instance
                        .post()
                        .toCoordinator(
                            new Message.Sized(
                                name, edges.accounts().size(), edges.size(), instance.name()))));
  }

  private void open(Message.Open marker) {
    String name = marker.layer();
    LayerDefinition declared = ledger.json(DEFINITION + name, LayerDefinition.class);
    LayerDefinition definition = requireNonNullElse(declared, LayerDefinition.defaults(name));
    ledger.put(OPEN + name, marker.attempt().getBytes(UTF_8));
    OpenLayer earlier =
        open.put(
            name,
            new OpenLayer(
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
    OpenLayer layer = open.get(call.layer());
    if (layer != null && layer.attempt().equals(call.attempt())) {
      layer.answer(call, question);
    } else {
      instance.post().toCoordinator(new Message.Lost(call.attempt(), call.layer(), true));
    }
  }

  private void closeLayers() {
    List<String> noted = new ArrayList<>();
    ledger.forEach(OPEN, (layer, attempt) -> noted.add(layer));
    noted.forEach(layer -> ledger.remove(OPEN + layer));
    open.values().forEach(OpenLayer::close);
    open.clear();
  }

  @Override
  public void close() {
    ticker.stop();
    open.forEach(
        (name, layer) -> {
          layer.close();
          instance.post().toCoordinator(new Message.Lost(layer.attempt(), name, false));
        });
    open.clear();
    tables.values().forEach(StoredTable::close);
    tables.clear();
    assemblers.clear();
  }
}
