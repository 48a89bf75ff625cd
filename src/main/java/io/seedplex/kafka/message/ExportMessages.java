package io.seedplex.kafka.message;

import io.seedplex.bytes.ByteReader;
import io.seedplex.bytes.ByteWriter;
import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.ErasureMark;
import io.seedplex.graph.Identities;
import io.seedplex.graph.Layer;
import io.seedplex.graph.Multiplex;
import io.seedplex.kafka.records.LayerStatus;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The parcels in which a whole graph goes from the coordinator to {@code seedplex export}. */
public final class ExportMessages {
  private final String job;

  /** By attempt, since a job that was taken up again sends a later snapshot from the start. */
  private final Map<String, List<Layer>> layers = new HashMap<>();

  /** Collects the export that {@code job} makes. */
  public ExportMessages(String job) {
    this.job = job;
  }

  public static ChunkedMessage layer(String job, String attempt, LayerStatus layer, byte[] edges) {
    return new ChunkedMessage(
        new Message.ExportedLayer(job, attempt, layer.definition(), layer.declared()), edges);
  }

  public static ChunkedMessage end(
      String job, String attempt, int layers, Identities identities, List<ErasureMark> erasures) {
    ByteWriter out = new ByteWriter();
    identities.links().write(out);
    identities.attributes().write(out);
    erasures.forEach(mark -> out.fixedLong(mark.digest()).fixedLong(mark.group()));
    return new ChunkedMessage(new Message.ExportEnd(job, attempt, layers), out.toArray());
  }

  /** The graph, once all of its parts have come. */
  public @Nullable Multiplex add(ChunkedMessage chunked) {
    ByteReader in = new ByteReader(chunked.payload());
    if (chunked.message() instanceof Message.ExportedLayer layer && layer.job().equals(job)) {
      layers
          .computeIfAbsent(layer.attempt(), attempt -> new ArrayList<>())
          .add(new Layer(layer.definition(), layer.declared(), EdgeTable.read(in)));
    } else if (chunked.message() instanceof Message.ExportEnd rest && rest.job().equals(job)) {
      Identities identities = new Identities(EdgeTable.read(in), EdgeTable.read(in));
      List<ErasureMark> erasures = new ArrayList<>();
      while (in.hasMore()) {
        erasures.add(new ErasureMark(in.fixedLong(), in.fixedLong()));
      }
      List<Layer> all = layers.getOrDefault(rest.attempt(), List.of());
      return all.size() == rest.layers() ? new Multiplex(all, identities, erasures) : null;
    }
    return null;
  }
}
