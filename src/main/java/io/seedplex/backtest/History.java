package io.seedplex.backtest;

import static java.util.Objects.requireNonNull;

import io.seedplex.backtest.BacktestReport.Rows;
import io.seedplex.graph.Adoptions;
import io.seedplex.graph.EdgeChanges;
import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.Layer;
import io.seedplex.graph.Multiplex;
import io.seedplex.model.Command;
import io.seedplex.model.InputException;
import io.seedplex.model.LayerDefinition;
import io.seedplex.model.LayerSettings;
import io.seedplex.model.Weights;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A multiplex with the rows of the graph files that it was built from, so that it can be built
 * again as it was at an earlier time. Its edge tables are not enough for that, because they merge
 * all the rows for one pair of accounts.
 *
 * @param edgeRows each layer's rows, by the layer's name
 */
public record History(Multiplex whole, Map<String, EdgeChanges> edgeRows) {
  /**
   * Stands for a missing time in a graph file's row. Such a row counts as past, wherever the
   * backtest cuts the data.
   */
  private static final long NO_TIME = 0;

  private static final LayerSettings LEARNED =
      new LayerSettings(null, null, Weights.LEARNED, null, null, null, null, null);

  /**
   * Estimates the heap needed for the whole multiplex, the rows of its graph files, and the copy of
   * its past. A row takes up to 24 bytes.
   */
  public long heapBytes() {
    return 2 * whole.heapBytes()
        + 24 * edgeRows.values().stream().mapToLong(EdgeChanges::size).sum();
  }

  static boolean isPast(long rowTime, long split) {
    return rowTime < split || rowTime == NO_TIME;
  }

  Rows scoredOn() {
    return whole.adoptions().size() > 0 ? Rows.ADOPTIONS : Rows.INTERACTIONS;
  }

  EdgeChanges rowsOf(String layer) {
    return requireNonNull(edgeRows.get(layer), layer);
  }

  /**
   * Returns, in ascending order, the times of the data that a backtest cuts into past and future:
   * the adoptions, or the edges if there are no adoptions.
   */
  long[] times(Command command) {
    LongArrayList times = new LongArrayList();
    Adoptions adoptions = whole.adoptions();
    IntStream.range(0, adoptions.size()).mapToLong(adoptions::time).forEach(times::add);
    if (scoredOn() == Rows.INTERACTIONS) {
      layersOf(command)
          .forEach(
              layer ->
                  rowsOf(layer.name()).forEach((op, from, to, weight, time) -> times.add(time)));
      times.removeIf(time -> time == NO_TIME);
    }
    return times.longStream().sorted().toArray();
  }

  /**
   * Returns the multiplex as it was just before {@code split}, with the command's overrides
   * applied. If there are adoptions, its layers are set to {@code weights: learned}. Any learned
   * strengths in the input are left out, because they may have been learned from later adoptions.
   */
  Multiplex before(long split, Command command) {
    LayerSettings weights = scoredOn() == Rows.ADOPTIONS ? LEARNED : LayerSettings.NONE;
    List<Layer> layers =
        whole.layers().stream()
            .map(
                layer -> {
                  LayerDefinition definition =
                      layer.definition().with(weights).with(command.overridesFor(layer.name()));
                  return new Layer(definition, layer.declared(), edgesBefore(split, layer));
                })
            .toList();
    return new Multiplex(
        layers, whole.identities(), whole.erasures(), whole.adoptions().before(split), null);
  }

  private EdgeTable edgesBefore(long split, Layer layer) {
    EdgeChanges rows = rowsOf(layer.name());
    EdgeChanges past = new EdgeChanges();
    int[] numbers = new int[rows.ids()];
    Arrays.setAll(numbers, id -> past.number(rows.id(id)));
    rows.forEach(
        (op, source, target, weight, time) -> {
          if (isPast(time, split)) {
            past.edge(op, numbers[source], numbers[target], weight, time);
          }
        });
    return past.applyTo(EdgeTable.EMPTY, layer.definition().ageing());
  }

  /**
   * Warns of edges without times. They always count as past, so they may leak later facts into the
   * choice of seeds.
   */
  void warnOfUndatedRows(Command command, Consumer<String> warn) {
    for (Layer layer : layersOf(command)) {
      EdgeChanges rows = rowsOf(layer.name());
      long[] undated = {0};
      rows.forEach((op, source, target, weight, time) -> undated[0] += time == NO_TIME ? 1 : 0);
      if (undated[0] > 0) {
        warn.accept(
            String.format(
                Locale.ROOT,
                "%s of layer %s have no times, so they count as known at the split, though some may have come later",
                undated[0] == rows.size()
                    ? "the edges"
                    : String.format(Locale.ROOT, "%,d rows", undated[0]),
                InputException.quote(layer.name())));
      }
    }
  }

  /** Returns the layers that take part in a command. */
  List<Layer> layersOf(Command command) {
    return whole.layers().stream().filter(layer -> command.takesPart(layer.name())).toList();
  }
}
