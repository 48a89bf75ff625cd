package io.seedplex.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;

/**
 * A line chart, drawn as SVG. Each line has its own marker shape as well as its own colour, since
 * lines often lie on top of each other.
 */
public final class LinePlot {
  /** Smaller values are drawn as this on a logarithmic axis, which has no place for 0. */
  private static final double MIN_LOGARITHMIC = 1e-3;

  private record Line(String name, int style, double[] xs, double[] ys) {}

  private final String title;
  private final String xLabel;
  private final String yLabel;
  private final List<Line> lines = new ArrayList<>();

  public LinePlot(String title, String xLabel, String yLabel) {
    this.title = title;
    this.xLabel = xLabel;
    this.yLabel = yLabel;
  }

  /**
   * Adds a line through the points ({@code x}, {@code y(x)}) for each x in {@code xs}. {@code
   * style} selects the colour and the marker, so a line with the same style looks the same in every
   * plot.
   */
  public void add(String name, int style, Collection<Integer> xs, IntToDoubleFunction y) {
    double[] ys = xs.stream().mapToDouble(y::applyAsDouble).toArray();
    lines.add(new Line(name, style, xs.stream().mapToDouble(x -> x).toArray(), ys));
  }

  public String svg() {
    return draw(Axis.linear(range(Line::ys).getMax(), false), 0);
  }

  public String logarithmicSvg() {
    DoubleSummaryStatistics ys = range(Line::ys);
    double min = Math.max(MIN_LOGARITHMIC, ys.getMin());
    return draw(Axis.logarithmic(min, Math.max(min, ys.getMax())), MIN_LOGARITHMIC);
  }

  private DoubleSummaryStatistics range(Function<Line, double[]> values) {
    return lines.stream().map(values).flatMapToDouble(Arrays::stream).summaryStatistics();
  }

  private String draw(Axis vertical, double floor) {
    PlotFrame frame = new PlotFrame(title, xLabel, yLabel, vertical);
    Axis horizontal = Axis.linear(range(Line::xs).getMax(), true);
    horizontal
        .ticks()
        .forEach(tick -> frame.labelBelow(PlotFrame.x(horizontal, tick), Axis.label(tick)));
    for (Line line : lines) {
      String marker = PlotFrame.marker(line.style);
      StringBuilder points = new StringBuilder();
      double[] symbol = frame.addToLegend(line.name);
      StringBuilder markers =
          new StringBuilder(Markup.fill("M{} {}{}", symbol[0], symbol[1], marker));
      for (int i = 0; i < line.xs.length; i++) {
        String point =
            Markup.fill(
                "{} {}", PlotFrame.x(horizontal, line.xs[i]), frame.y(Math.max(floor, line.ys[i])));
        points.append(i == 0 ? 'M' : 'L').append(point);
        markers.append('M').append(point).append(marker);
      }
      String colour = PlotFrame.colour(line.style);
      frame.add(
          "<path d=\"{}{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"1.5\"/>",
          points,
          markers,
          colour);
    }
    return frame.svg();
  }
}
