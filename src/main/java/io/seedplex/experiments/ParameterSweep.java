package io.seedplex.experiments;

import io.seedplex.report.LinePlot;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;

/**
 * One comparison on a row of generated multiplexes.
 *
 * @param varied what differs between them, as the name of a CSV column
 */
record ParameterSweep(String varied, ComparisonPlan plan, SortedMap<Integer, Comparison> points) {
  static ParameterSweep run(
      TimedEngine engine,
      String varied,
      List<Integer> values,
      IntFunction<GeneratorOptions> recipe,
      ComparisonPlan plan) {
    SortedMap<Integer, Comparison> points = new TreeMap<>();
    for (int value : values) {
      engine.log().accept(" " + varied + " " + value);
      points.put(
          value, Comparison.run(engine, MultiplexGenerator.generate(recipe.apply(value)), plan));
    }
    return new ParameterSweep(varied, plan, points);
  }

  /** Draws a line for each seed count of the first contender. */
  LinePlot bySeedCount(LinePlot plot, ToDoubleFunction<ComparisonRow> measure) {
    for (int i = 0; i < plan.seedCounts().size(); i++) {
      int seeds = plan.seedCounts().get(i);
      add(
          plot,
          seeds == 1 ? "1 seed" : seeds + " seeds",
          i,
          point -> measure.applyAsDouble(point.of(plan.contenders().get(0), seeds)));
    }
    return plot;
  }

  /** Draws a line for each contender, with the most seeds. */
  LinePlot byContender(LinePlot plot, String suffix, ToDoubleFunction<ComparisonRow> measure) {
    for (ComparedAlgorithm algorithm : plan.contenders()) {
      add(
          plot,
          algorithm.label() + suffix,
          algorithm.ordinal(),
          point -> measure.applyAsDouble(point.of(algorithm, plan.mostSeeds())));
    }
    return plot;
  }

  String csv() {
    return ComparisonCsv.of(varied, points);
  }

  private void add(LinePlot plot, String name, int style, ToDoubleFunction<Comparison> measure) {
    plot.add(
        name,
        style,
        List.copyOf(points.entrySet()),
        Map.Entry::getKey,
        point -> measure.applyAsDouble(point.getValue()));
  }
}
