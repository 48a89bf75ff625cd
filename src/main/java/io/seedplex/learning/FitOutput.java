package io.seedplex.learning;

import com.dynatrace.hash4j.hashing.HashStream64;
import com.dynatrace.hash4j.hashing.Hashing;
import io.seedplex.bytes.ByteReader;
import io.seedplex.execution.WorkerPool;
import io.seedplex.graph.EdgeOp;
import io.seedplex.graph.EdgeWriter;
import io.seedplex.graph.Fit;
import io.seedplex.graph.LayerFit;
import io.seedplex.graph.SortedIds;
import io.seedplex.learning.layer.LearningRequest;
import io.seedplex.model.AccountId;
import io.seedplex.model.FitReport;
import io.seedplex.seeding.job.JobGraph;
import java.util.HexFormat;
import java.util.List;

/**
 * The copier of the learned strengths from the layers to a {@link FitWriter}, a few megabytes at a
 * time. It hashes what it copies, and that hash is the id in the report.
 */
final class FitOutput {
  private final JobGraph graph;
  private final FitWriter writer;
  private final HashStream64 hash = Hashing.xxh3_64().hashStream();

  FitOutput(JobGraph graph, FitWriter writer) {
    this.graph = graph;
    this.writer = writer;
  }

  /**
   * Rounds to four significant digits. No log of adoptions supports more precision, and the values
   * then survive being written as text and read back.
   */
  static double round(double value) {
    if (value < 1e-12) {
      return 0;
    }
    double scale = 1;
    while (value * scale < 1000) {
      scale *= 10;
    }
    return Math.rint(value * scale) / scale;
  }

  void copyStrengths(LayerLearners layers, int layer, long triedArcs) {
    SortedIds ids = graph.layers().get(layer).accounts();
    EdgeWriter table = writer.layer(graph.definition(layer).layer(), triedArcs + 2L * ids.size());
    for (int account = 0; account < ids.size(); ) {
      ByteReader in = layers.call(layer, LearningRequest.FETCH_STRENGTHS.begin().varLong(account));
      for (; in.hasMore(); account++) {
        String id = ids.get(account);
        writeFactor(table, id, LayerFit.ANYONE, round(in.varDouble()));
        writeFactor(table, LayerFit.ANYONE, id, round(in.varDouble()));
        for (int source = in.varInt(); source > 0; source = in.varInt()) {
          write(table, ids.get(source - 1), id, round(in.varDouble()));
        }
      }
    }
  }

  void copyUnprompted(float[] chances, WorkerPool workers) {
    EdgeWriter table = writer.unprompted();
    for (int layer = 0; layer < graph.layers().size(); layer++) {
      SortedIds ids = graph.layers().get(layer).accounts();
      int[] personOf = graph.accountIndex().personOf(layer);
      for (int account = 0; account < personOf.length; account++) {
        workers.checkCancelled();
        double chance = round(chances[personOf[account]]);
        Fit.setUnprompted(
            table, new AccountId(graph.definition(layer).layer(), ids.get(account)), chance);
        hash.putDouble(chance);
      }
    }
  }

  /** Returns the hash of everything that was copied, and of the layers' own parameters. */
  String id(List<FitReport.Layer> layers) {
    for (FitReport.Layer layer : layers) {
      hash.putString(layer.layer()).putString(layer.model()).putDouble(layer.prior().rate());
      layer
          .prior()
          .weightFactors()
          .forEach((exponent, factor) -> hash.putInt(exponent).putDouble(factor));
    }
    return HexFormat.of().toHexDigits(hash.getAsLong());
  }

  private void writeFactor(EdgeWriter table, String source, String target, double factor) {
    if (factor != 1) {
      write(table, source, target, factor);
    }
  }

  private void write(EdgeWriter table, String source, String target, double value) {
    table.edge(EdgeOp.SET, source, target, value, 0);
    hash.putString(source).putString(target).putDouble(value);
  }
}
