package io.seedplex.experiments;

import io.seedplex.report.Axis;
import io.seedplex.report.PlotFrame;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A bar chart of a comparison by layer, with a stacked bar for each algorithm. A bar has a part for
 * the people who are only in each layer, and a last part for those in several, so each person is
 * counted once.
 */
final class LayerPlot {
  private static final String OVERLAPPING_COLOUR = "#3b4644";

  private static final String BAR_PART =
      "<path d=\"M{} {}V{}\" stroke=\"{}\" stroke-width=\"40\"/>";

  private record Part(String name, String colour, ToDoubleFunction<ComparisonRow> size) {}

  private final Comparison comparison;
  private final List<ComparisonRow> bars;

  /** Measures a bar's part for the layer with a given index. */
  private final ToDoubleBiFunction<ComparisonRow, Integer> onlyIn;

  private LayerPlot(Comparison comparison, ToDoubleBiFunction<ComparisonRow, Integer> onlyIn) {
    this.comparison = comparison;
    this.onlyIn = onlyIn;
    bars = comparison.rowsWithMostSeeds();
  }

  static String ofSeeds(Comparison comparison) {
    String title = "Where the %d seeds are".formatted(comparison.maxSeedsChosen());
    return new LayerPlot(comparison, ComparisonRow::seedsOnlyIn)
        .draw(title, "Seeds", ComparisonRow::overlappingSeeds);
  }

  static String ofReach(Comparison comparison) {
    String title = "Whom %d seeds reach".formatted(comparison.maxSeedsChosen());
    return new LayerPlot(comparison, ComparisonRow::reachOnlyIn)
        .draw(title, "People", ComparisonRow::overlappingReach);
  }

  private String draw(String title, String yLabel, ToDoubleFunction<ComparisonRow> overlapping) {
    List<Part> parts = layerParts();
    parts.add(new Part("overlapping", OVERLAPPING_COLOUR, overlapping));
    ToDoubleFunction<ComparisonRow> total =
        bar -> parts.stream().mapToDouble(part -> part.size.applyAsDouble(bar)).sum();
    Axis vertical = Axis.linear(1.08 * bars.stream().mapToDouble(total).max().orElseThrow(), true);
    PlotFrame frame =
        new PlotFrame(title, "Above each bar: the share of overlapping people", yLabel, vertical);
    double slot = (PlotFrame.RIGHT - PlotFrame.LEFT) / bars.size();
    for (int i = 0; i < bars.size(); i++) {
      ComparisonRow bar = bars.get(i);
      double middle = PlotFrame.LEFT + slot * (i + 0.5);
      double top = 0;
      for (Part part : parts) {
        double base = top;
        top += part.size.applyAsDouble(bar);
        if (top > base) {
          frame.add(BAR_PART, middle, frame.y(base), frame.y(top), part.colour);
        }
      }
      frame.labelBelow(middle, bar.algorithm().label());
      long percent = Math.round(100 * overlapping.applyAsDouble(bar) / top);
      frame.add("<text x=\"{}\" y=\"{}\">{}%</text>", middle, frame.y(top) - 4, percent);
    }
    for (Part part : parts) {
      double[] symbol = frame.addToLegend(part.name);
      frame.add(
          "<path d=\"M{} {}m-5-5h10v10h-10z\" fill=\"{}\"/>", symbol[0], symbol[1], part.colour);
    }
    return frame.svg();
  }

  /**
   * Gives each layer a part with its own colour. If there are more layers than colours, those with
   * the least reach are merged into one last part.
   */
  private List<Part> layerParts() {
    Comparator<Integer> byReach =
        Comparator.comparingDouble(i -> -bars.stream().mapToDouble(b -> b.reachOnlyIn(i)).sum());
    List<Integer> layers =
        IntStream.range(0, comparison.layers().size()).boxed().sorted(byReach).toList();
    int colours = PlotFrame.COLOURS.size();
    int named = layers.size() <= colours ? layers.size() : colours - 1;
    List<Part> parts = new ArrayList<>();
    for (int layer : layers.subList(0, named).stream().sorted().toList()) {
      parts.add(part(comparison.layers().get(layer).layer(), parts.size(), List.of(layer)));
    }
    List<Integer> others = layers.subList(named, layers.size());
    if (!others.isEmpty()) {
      parts.add(part(others.size() + " other layers", named, others));
    }
    return parts;
  }

  private Part part(String name, int colour, List<Integer> layers) {
    ToDoubleFunction<ComparisonRow> size =
        bar -> layers.stream().mapToDouble(layer -> onlyIn.applyAsDouble(bar, layer)).sum();
    return new Part(name, PlotFrame.COLOURS.get(colour), size);
  }
}
