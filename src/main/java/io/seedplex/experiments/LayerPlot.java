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
 * A stacked bar for each contender: the people in just one layer, by layer, and then the
 * overlapping ones. So everybody stands in a bar once.
 */
final class LayerPlot {
  private static final String OVERLAPPING = "#3b4644";

  private record Part(String name, String colour, ToDoubleFunction<ComparisonRow> size) {}

  private LayerPlot() {}

  static String ofSeeds(Comparison comparison) {
    String title = "Where the %d seeds are".formatted(comparison.mostChosen());
    return draw(
        title, "Seeds", comparison, ComparisonRow::seedsOnlyIn, ComparisonRow::overlappingSeeds);
  }

  static String ofReach(Comparison comparison) {
    String title = "Whom %d seeds reach".formatted(comparison.mostChosen());
    return draw(
        title, "People", comparison, ComparisonRow::reachOnlyIn, ComparisonRow::overlappingReach);
  }

  private static String draw(
      String title,
      String upward,
      Comparison comparison,
      ToDoubleBiFunction<ComparisonRow, Integer> onlyIn,
      ToDoubleFunction<ComparisonRow> overlapping) {
    List<ComparisonRow> bars = comparison.largest();
    List<Part> parts = layerParts(comparison, onlyIn);
    parts.add(new Part("overlapping", OVERLAPPING, overlapping));
    ToDoubleFunction<ComparisonRow> total =
        bar -> parts.stream().mapToDouble(part -> part.size.applyAsDouble(bar)).sum();
    Axis vertical = Axis.linear(1.08 * bars.stream().mapToDouble(total).max().orElseThrow(), true);
    PlotFrame canvas =
        new PlotFrame(title, "Above each bar: the share of overlapping people", upward, vertical);
    double slot = (PlotFrame.RIGHT - PlotFrame.LEFT) / bars.size();
    for (int i = 0; i < bars.size(); i++) {
      ComparisonRow bar = bars.get(i);
      double middle = PlotFrame.LEFT + slot * (i + 0.5);
      double top = 0;
      for (Part part : parts) {
        double base = top;
        top += part.size.applyAsDouble(bar);
        if (top > base) {
          canvas.add(
              "<path d=\"M{} {}V{}\" stroke=\"{}\" stroke-width=\"40\"/>",
              middle,
              canvas.y(base),
              canvas.y(top),
              part.colour);
        }
      }
      canvas.labelBelow(middle, bar.algorithm().label());
      canvas.add(
          "<text x=\"{}\" y=\"{}\">{}%</text>",
          middle, canvas.y(top) - 4, Math.round(100 * overlapping.applyAsDouble(bar) / top));
    }
    for (Part part : parts) {
      double[] symbol = canvas.legend(part.name);
      canvas.add(
          "<path d=\"M{} {}m-5-5h10v10h-10z\" fill=\"{}\"/>", symbol[0], symbol[1], part.colour);
    }
    return canvas.svg();
  }

  /** The layers with the most reach get a colour each, and any others share the last. */
  private static List<Part> layerParts(
      Comparison comparison, ToDoubleBiFunction<ComparisonRow, Integer> onlyIn) {
    List<ComparisonRow> bars = comparison.largest();
    List<Integer> layers =
        IntStream.range(0, comparison.layers().size())
            .boxed()
            .sorted(
                Comparator.comparingDouble(
                    layer -> -bars.stream().mapToDouble(bar -> bar.reachOnlyIn(layer)).sum()))
            .toList();
    int colours = PlotFrame.COLOURS.size();
    int named = layers.size() <= colours ? layers.size() : colours - 1;
    List<Part> parts = new ArrayList<>();
    for (int layer : layers.subList(0, named).stream().sorted().toList()) {
      String name = comparison.layers().get(layer).layer();
      parts.add(
          new Part(
              name, PlotFrame.COLOURS.get(parts.size()), bar -> onlyIn.applyAsDouble(bar, layer)));
    }
    List<Integer> others = layers.subList(named, layers.size());
    if (!others.isEmpty()) {
      parts.add(
          new Part(
              others.size() + " other layers",
              PlotFrame.COLOURS.get(named),
              bar -> others.stream().mapToDouble(layer -> onlyIn.applyAsDouble(bar, layer)).sum()));
    }
    return parts;
  }
}
