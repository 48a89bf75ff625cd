package io.seedplex.experiments;

import static java.util.Objects.requireNonNull;

import io.seedplex.graph.Multiplex;
import io.seedplex.report.LinePlot;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;

/**
 * A series of comparisons that run the same plan on generated multiplexes that differ in one
 * parameter, such as the number of overlapping people.
 *
 * @param parameter the name of what differs, which heads the first column of the CSV
 * @param points the comparison for each value of the parameter
 */
record ParameterSweep(
    String parameter, ComparisonPlan plan, SortedMap<Integer, Comparison> points) {
  static ParameterSweep run(
      TimedEngine engine,
      String parameter,
      List<Integer> values,
      IntFunction<GeneratorOptions> optionsFor,
      ComparisonPlan plan) {
    SortedMap<Integer, Comparison> points = new TreeMap<>();
    for (int value : values) {
      engine.log().accept(" " + parameter + " " + value);
      Multiplex multiplex = MultiplexGenerator.generate(optionsFor.apply(value));
      points.put(value, Comparison.run(engine, multiplex, plan));
    }
    return new ParameterSweep(parameter, plan, points);
  }

  /** Adds a line to the plot for each of the plan's seed counts, for the plan's first algorithm. */
  void plotBySeedCount(LinePlot plot, ToDoubleFunction<ComparisonRow> measure) {
    for (int i = 0; i < plan.seedCounts().size(); i++) {
      int seeds = plan.seedCounts().get(i);
      plotLine(plot, seeds == 1 ? "1 seed" : seeds + " seeds", i, seeds, measure);
    }
  }

  /** Adds one line to the plot: the measure of the plan's first algorithm against the parameter. */
  void plotLine(
      LinePlot plot, String name, int style, int seeds, ToDoubleFunction<ComparisonRow> measure) {
    ComparedAlgorithm algorithm = plan.algorithms().get(0);
    IntFunction<ComparisonRow> row =
        value -> requireNonNull(points.get(value)).row(algorithm, seeds);
    plot.add(name, style, points.keySet(), value -> measure.applyAsDouble(row.apply(value)));
  }

  String csv() {
    return ComparisonCsv.of(parameter, points);
  }
}
