package io.seedplex.kafka.message;

import static java.util.Objects.requireNonNull;

import io.seedplex.bytes.ByteReader;
import io.seedplex.bytes.ByteWriter;
import io.seedplex.graph.Adoptions;
import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.ErasureMark;
import io.seedplex.graph.Fit;
import io.seedplex.graph.Identities;
import io.seedplex.graph.Layer;
import io.seedplex.graph.Multiplex;
import io.seedplex.kafka.records.LayerStatus;
import io.seedplex.model.FitReport;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The encoding of one export job's multiplex as messages: one for each layer, one for the
 * adoptions, one for each table of learned values, and a last one for the rest. The job's thread
 * writes them, and {@code seedplex export} collects them with {@link #add}. Only one thread may use
 * an object.
 */
public final class ExportMessages {
  private static final String ADOPTIONS = "adoptions";
  private static final String UNPROMPTED = "unprompted";
  private static final String STRENGTHS = "strengths/";

  private final String job;

  /**
   * The layers and tables received so far. They are kept apart by the job's attempt, because a
   * restarted job sends everything again.
   */
  private final Map<String, Parts> byAttempt = new HashMap<>();

  private record Parts(List<Layer> layers, Map<String, EdgeTable> tables) {}

  public ExportMessages(String job) {
    this.job = job;
  }

  public ChunkedMessage layer(String attempt, LayerStatus layer, byte[] edges) {
    return new ChunkedMessage(
        new Message.ExportedLayer(job, attempt, layer.definition(), layer.declared()), edges);
  }

  public ChunkedMessage adoptions(String attempt, Adoptions adoptions) {
    return table(attempt, ADOPTIONS, adoptions.table().toBytes());
  }

  public ChunkedMessage strengths(String attempt, String layer, byte[] table) {
    return table(attempt, STRENGTHS + layer, table);
  }

  public ChunkedMessage unprompted(String attempt, EdgeTable table) {
    return table(attempt, UNPROMPTED, table.toBytes());
  }

  private ChunkedMessage table(String attempt, String name, byte[] table) {
    return new ChunkedMessage(new Message.ExportedTable(job, attempt, name), table);
  }

  /**
   * Returns the last message, which follows those of the layers, the adoptions and any learned
   * strengths.
   */
  public ChunkedMessage end(
      String attempt,
      int layers,
      Identities identities,
      List<ErasureMark> erasures,
      @Nullable FitReport fit) {
    ByteWriter out = new ByteWriter();
    identities.links().write(out);
    identities.attributes().write(out);
    erasures.forEach(erasure -> out.fixedLong(erasure.digest()).fixedLong(erasure.group()));
    int tables = fit == null ? 1 : 2 + fit.layers().size();
    return new ChunkedMessage(
        new Message.ExportEnd(job, attempt, layers, tables, fit), out.toArray());
  }

  /**
   * Returns the multiplex if this message completes it, or null. It ignores other jobs' messages.
   */
  public @Nullable Multiplex add(ChunkedMessage chunked) {
    ByteReader in = new ByteReader(chunked.payload());
    if (chunked.message() instanceof Message.ExportedLayer layer && layer.job().equals(job)) {
      parts(layer.attempt())
          .layers
          .add(new Layer(layer.definition(), layer.declared(), EdgeTable.read(in)));
    } else if (chunked.message() instanceof Message.ExportedTable table
        && table.job().equals(job)) {
      parts(table.attempt()).tables.put(table.table(), EdgeTable.read(in));
    } else if (chunked.message() instanceof Message.ExportEnd end && end.job().equals(job)) {
      Parts parts = parts(end.attempt());
      if (parts.layers.size() == end.layers() && parts.tables.size() == end.tables()) {
        return assemble(parts, end.fit(), in);
      }
    }
    return null;
  }

  private Parts parts(String attempt) {
    return byAttempt.computeIfAbsent(attempt, id -> new Parts(new ArrayList<>(), new HashMap<>()));
  }

  private static Multiplex assemble(Parts parts, @Nullable FitReport report, ByteReader in) {
    Identities identities = new Identities(EdgeTable.read(in), EdgeTable.read(in));
    List<ErasureMark> erasures = new ArrayList<>();
    while (in.hasMore()) {
      erasures.add(new ErasureMark(in.fixedLong(), in.fixedLong()));
    }
    Adoptions adoptions = new Adoptions(parts.tables.getOrDefault(ADOPTIONS, EdgeTable.EMPTY));
    Fit fit = report == null ? null : fit(report, parts.tables);
    return new Multiplex(parts.layers, identities, erasures, adoptions, fit);
  }

  private static Fit fit(FitReport report, Map<String, EdgeTable> tables) {
    Map<String, EdgeTable> strengths = new TreeMap<>();
    for (FitReport.Layer layer : report.layers()) {
      strengths.put(layer.layer(), requireNonNull(tables.get(STRENGTHS + layer.layer())));
    }
    return new Fit(report, strengths, requireNonNull(tables.get(UNPROMPTED)));
  }
}
