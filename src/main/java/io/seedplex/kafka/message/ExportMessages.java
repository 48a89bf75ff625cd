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

/**
 * The encoding of one export job's multiplex as messages: one for each layer, and then one for the
 * rest. The job's thread writes them, and {@code seedplex export} collects them with {@link #add}.
 * Only one thread may use an object.
 */
public final class ExportMessages {
  private final String job;

  /**
   * The layers received so far, by attempt. A restarted job sends a later snapshot from the start.
   */
  private final Map<String, List<Layer>> layers = new HashMap<>();

  public ExportMessages(String job) {
    this.job = job;
  }

  public ChunkedMessage layer(String attempt, LayerStatus layer, byte[] edges) {
    return new ChunkedMessage(
        new Message.ExportedLayer(job, attempt, layer.definition(), layer.declared()), edges);
  }

  public ChunkedMessage end(
      String attempt, int layers, Identities identities, List<ErasureMark> erasures) {
    ByteWriter out = new ByteWriter();
    identities.links().write(out);
    identities.attributes().write(out);
    erasures.forEach(erasure -> out.fixedLong(erasure.digest()).fixedLong(erasure.group()));
    return new ChunkedMessage(new Message.ExportEnd(job, attempt, layers), out.toArray());
  }

  /**
   * Returns the multiplex if this message completes it, or null. It ignores other jobs' messages.
   */
  public @Nullable Multiplex add(ChunkedMessage chunked) {
    ByteReader in = new ByteReader(chunked.payload());
    if (chunked.message() instanceof Message.ExportedLayer layer && layer.job().equals(job)) {
      layers
          .computeIfAbsent(layer.attempt(), attempt -> new ArrayList<>())
          .add(new Layer(layer.definition(), layer.declared(), EdgeTable.read(in)));
    } else if (chunked.message() instanceof Message.ExportEnd end && end.job().equals(job)) {
      Identities identities = new Identities(EdgeTable.read(in), EdgeTable.read(in));
      List<ErasureMark> erasures = new ArrayList<>();
      while (in.hasMore()) {
        erasures.add(new ErasureMark(in.fixedLong(), in.fixedLong()));
      }
      List<Layer> all = layers.getOrDefault(end.attempt(), List.of());
      return all.size() == end.layers() ? new Multiplex(all, identities, erasures) : null;
    }
    return null;
  }
}
