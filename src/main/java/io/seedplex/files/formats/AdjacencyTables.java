package io.seedplex.files.formats;

import io.seedplex.files.table.Cells;
import io.seedplex.files.table.Table;
import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.NumberParser;
import io.seedplex.model.InputException;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Tables that hold a graph in another shape than a row for each edge. */
final class AdjacencyTables {
  /** No edge list without a header has more columns than this and is mostly zeros, or ragged. */
  private static final int LIST_WIDTH = 4;

  private AdjacencyTables() {}

  /**
   * Whether the headings, after the corner, name the rows. A cross table may lack the columns of
   * some, but numbers that match only in part are a data frame's index.
   */
  static boolean isLabelledMatrix(Table table) {
    Set<String> names = table.headings().stream().skip(1).collect(Collectors.toSet());
    List<String> rows = table.sample(0);
    return names.size() > 1
        && rows.size() > 1
        && Set.copyOf(rows).size() == rows.size()
        && (names.containsAll(rows)
            || EdgeColumns.atLeastHalf(
                rows, row -> names.contains(row) && !NumberParser.isNumber(row)));
  }

  /** Reads an adjacency matrix in which a row's node influences the column's. */
  static void readLabelledMatrix(Table table, LayerEdges edges, FileLog log) {
    log.guess("an adjacency matrix, from row to column", "--direction");
    IntStream.range(0, table.width()).forEach(column -> table.assign(EdgeColumns.WEIGHT, column));
    NumberParser numbers =
        table.numberParser(IntStream.range(1, Math.min(table.width(), 20)).toArray());
    table.forEachRow(
        cells -> {
          double[] weights = rowWeights(cells, 1, numbers);
          for (int i = 1; i < weights.length; i++) {
            if (weights[i] > 0) {
              edges.add(
                  edges.intern("source", cells, 0),
                  edges.intern("target", table.headings().get(i)),
                  weights[i],
                  LayerEdges.NO_TIME);
            }
          }
        });
  }

  /** A matrix's row from the cell {@code first} on, all at once so that a bad one adds no edge. */
  static double[] rowWeights(Cells row, int first, NumberParser numbers) {
    double[] weights = new double[row.size()];
    for (int i = first; i < weights.length; i++) {
      weights[i] =
          row.isEmpty(i) ? 0 : numbers.parse("weight", row.bytes(), row.from(i), row.to(i));
    }
    return weights;
  }

  /** Refuses a table without a header whose first two columns may well not be an edge. */
  static void refuseUnlabelled(Table table, FileLog log) {
    List<List<String>> rows = table.sample();
    long widths = rows.stream().map(List::size).distinct().count();
    List<String> cells = rows.stream().flatMap(List::stream).toList();
    boolean square =
        table.width() > LIST_WIDTH || (table.width() > 2 && table.width() == rows.size());
    boolean zeroDiagonal =
        IntStream.range(0, rows.size())
            .allMatch(i -> i < rows.get(i).size() && isZero(rows.get(i).get(i)));
    if (square
        && widths == 1
        && (zeroDiagonal || EdgeColumns.atLeastHalf(cells, AdjacencyTables::isZero))) {
      throw ambiguous("an adjacency matrix; name its rows and columns", log);
    }
    if (widths > 3 || (widths > 2 && table.width() > LIST_WIDTH)) {
      throw ambiguous("an adjacency list; write a row for each edge", log);
    }
  }

  private static boolean isZero(String cell) {
    return cell.matches("0([.,]0*+)?(e\\+00)?");
  }

  private static InputException ambiguous(String advice, FileLog log) {
    return log.refusal(
        "its shape is ambiguous: it looks like " + advice + ", or give --column source=1,target=2");
  }
}
