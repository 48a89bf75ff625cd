package io.seedplex.stream.coordinator.graph;

import static java.util.Objects.requireNonNull;

import io.seedplex.events.Json;
import io.seedplex.kafka.message.ChunkedMessage;
import io.seedplex.kafka.message.Message;
import io.seedplex.kafka.records.LayerStatus;
import io.seedplex.kafka.records.StatusKey;
import io.seedplex.model.InputException;
import io.seedplex.model.LayerDefinition;
import io.seedplex.model.Limits;
import io.seedplex.stream.batch.EdgeChangeWriter;
import io.seedplex.stream.coordinator.context.CoordinatorContext;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.stream.IntStream;

/**
 * The layers that exist, each with its definition and the partition whose owner holds its edges.
 */
public final class LayerRegistry {
  private final CoordinatorContext context;
  private final int partitions;
  private final NavigableMap<String, LayerStatus> all;
  private final Map<String, EdgeChangeWriter> outgoing = new LinkedHashMap<>();

  public LayerRegistry(CoordinatorContext context, int partitions) {
    this.context = context;
    this.partitions = partitions;
    all = context.load(StatusKey.Kind.LAYER, LayerStatus.class);
  }

  /** In the order of their names. */
  public List<LayerStatus> all() {
    return List.copyOf(all.values());
  }

  public boolean exists(String layer) {
    return all.containsKey(layer);
  }

  String idSpace(String layer) {
    LayerStatus status = all.get(layer);
    return status == null ? layer : status.definition().idSpace();
  }

  /**
   * Takes changes to a layer's edges, which makes the layer exist. They leave at {@link #flush}.
   */
  EdgeChangeWriter edges(String layer) {
    EdgeChangeWriter log = outgoing.get(layer);
    if (log == null) {
      int partition = getOrCreate(layer).partition();
      log =
          new EdgeChangeWriter(
              (chunk, erases) ->
                  context
                      .forwarder()
                      .toOwner(
                          partition,
                          new ChunkedMessage(new Message.ChangeEdges(layer, erases), chunk)));
      outgoing.put(layer, log);
    }
    return log;
  }

  void declare(LayerDefinition definition) {
    LayerStatus old = getOrCreate(definition.layer());
    flush();
    save(
        new LayerStatus(
            definition, true, old.partition(), old.accounts(), old.edges(), old.instance()));
    context
        .forwarder()
        .toOwner(old.partition(), new ChunkedMessage(new Message.DefineLayer(definition)));
  }

  void remove(String layer) {
    flush();
    LayerStatus old = all.remove(layer);
    if (old != null) {
      context.removeStatus(StatusKey.Kind.LAYER, layer);
      context
          .forwarder()
          .toOwner(old.partition(), new ChunkedMessage(new Message.DropLayer(layer)));
    }
  }

  public void updateSize(Message.LayerSize size) {
    LayerStatus old = all.get(size.layer());
    if (old != null) {
      save(
          new LayerStatus(
              old.definition(),
              old.declared(),
              old.partition(),
              size.accounts(),
              size.edges(),
              size.instance()));
    }
  }

  /** Ends the snapshots on every partition, whichever attempt opened them. */
  public void closeAllSnapshots() {
    for (int partition = 0; partition < partitions; partition++) {
      context.forwarder().toOwner(partition, new ChunkedMessage(new Message.CloseSnapshots()));
    }
  }

  void flush() {
    outgoing.values().forEach(EdgeChangeWriter::flush);
    outgoing.clear();
  }

  private LayerStatus getOrCreate(String layer) {
    if (!exists(layer)) {
      if (all.size() >= Limits.LAYERS) {
        throw new InputException(
            "the layer "
                + InputException.quote(layer)
                + " would be past the limit of "
                + Limits.LAYERS
                + " layers");
      }
      save(
          new LayerStatus(LayerDefinition.defaults(layer), false, emptiestPartition(), 0, 0, null));
    }
    return requireNonNull(all.get(layer));
  }

  /** Kafka Streams deals out partitions in turn, so the lowest ones spread over all instances. */
  private int emptiestPartition() {
    int[] layers = new int[partitions];
    all.values().forEach(layer -> layers[layer.partition()]++);
    return IntStream.range(0, partitions)
        .reduce((best, next) -> layers[next] < layers[best] ? next : best)
        .orElseThrow();
  }

  private void save(LayerStatus layer) {
    if (!layer.equals(all.put(layer.definition().layer(), layer))) {
      context.putStatus(StatusKey.Kind.LAYER, layer.definition().layer(), Json.write(layer));
    }
  }
}
