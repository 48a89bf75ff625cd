package io.seedplex.learning;

import io.seedplex.graph.EdgeChanges;
import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.EdgeWriter;
import io.seedplex.graph.Fit;
import io.seedplex.memory.MemoryBudget;
import io.seedplex.model.Ageing;
import io.seedplex.model.FitReport;
import io.seedplex.model.InputException;
import java.util.Map;
import java.util.TreeMap;

/**
 * A {@link FitWriter} that keeps the learned tables in this process's heap, and charges them to the
 * job's memory budget.
 */
final class FitCollector implements FitWriter {
  /** The heap for each row of a finished table. */
  private static final int BYTES_PER_ROW = 12;

  /** The heap for each row of the table that is still being written, until it has been sorted. */
  private static final int BYTES_PER_OPEN_ROW = 32;

  private final MemoryBudget memory;
  private final Map<String, EdgeTable> tables = new TreeMap<>();
  private final EdgeChanges unprompted = new EdgeChanges();
  private Runnable finishLayer = () -> {};

  FitCollector(MemoryBudget memory) {
    this.memory = memory;
  }

  @Override
  public EdgeWriter layer(String name, long maxRows) {
    finishLayer.run();
    String what = "the strengths of the layer " + InputException.quote(name);
    memory.reserve("keeping " + what, BYTES_PER_ROW * maxRows);
    MemoryBudget.Lease lease = memory.reserve("sorting " + what, BYTES_PER_OPEN_ROW * maxRows);
    EdgeChanges rows = new EdgeChanges();
    finishLayer =
        () -> {
          finishLayer = () -> {};
          tables.put(name, rows.applyTo(EdgeTable.EMPTY, Ageing.NONE));
          lease.close();
        };
    return rows;
  }

  @Override
  public EdgeWriter unprompted() {
    finishLayer.run();
    return unprompted;
  }

  Fit toFit(FitReport report) {
    return new Fit(report, tables, unprompted.applyTo(EdgeTable.EMPTY, Ageing.NONE));
  }
}
