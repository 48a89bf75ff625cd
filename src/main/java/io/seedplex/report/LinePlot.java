package io.seedplex.report;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/** Lines through measured points. Each has a marker of its own, since lines often coincide. */
public final class LinePlot {
  /** Paths from the marker's middle: a circle, a square, a cross, a triangle and a diamond. */
  private static final List<String> MARKERS =
      List.of(
          "m-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0",
          "m-3-3h6v6h-6z",
          "m-4-4l8 8m0-8l-8 8",
          "m0-4l4 7h-8z",
          "m0-4l4 4l-4 4l-4-4z");

  /** Keeps a time of 0 on a logarithmic scale. */
  private static final double LEAST_LOGARITHMIC = 1e-3;

  private record Line(String name, int style, double[] xs, double[] ys) {}

  private final String title;
  private final String across;
  private final String upward;
  private final List<Line> lines = new ArrayList<>();

  public LinePlot(String title, String across, String upward) {
    this.title = title;
    this.across = across;
    this.upward = upward;
  }

  /** Lines of one {@code style} look alike in every plot. */
  public <T> void add(
      String name, int style, List<T> points, ToDoubleFunction<T> x, ToDoubleFunction<T> y) {
    lines.add(
        new Line(
            name,
            style,
            points.stream().mapToDouble(x).toArray(),
            points.stream().mapToDouble(y).toArray()));
  }

  public String svg() {
    return draw(Axis.linear(range(Line::ys).getMax(), false), 0);
  }

  public String logarithmicSvg() {
    DoubleSummaryStatistics ys = range(Line::ys);
    return draw(
        Axis.logarithmic(
            Math.max(LEAST_LOGARITHMIC, ys.getMin()), Math.max(LEAST_LOGARITHMIC, ys.getMax())),
        LEAST_LOGARITHMIC);
  }

  private DoubleSummaryStatistics range(Function<Line, double[]> values) {
    return lines.stream().map(values).flatMapToDouble(Arrays::stream).summaryStatistics();
  }

  private String draw(Axis vertical, double floor) {
    PlotFrame canvas = new PlotFrame(title, across, upward, vertical);
    Axis horizontal = Axis.linear(range(Line::xs).getMax(), true);
    horizontal.ticks().forEach(tick -> canvas.labelBelow(x(horizontal, tick), Axis.label(tick)));
    for (Line line : lines) {
      String marker = MARKERS.get(line.style % MARKERS.size());
      StringBuilder points = new StringBuilder();
      double[] symbol = canvas.legend(line.name);
      StringBuilder markers =
          new StringBuilder(Markup.fill("M{} {}{}", symbol[0], symbol[1], marker));
      for (int i = 0; i < line.xs.length; i++) {
        String point =
            Markup.fill("{} {}", x(horizontal, line.xs[i]), canvas.y(Math.max(floor, line.ys[i])));
        points.append(i == 0 ? 'M' : 'L').append(point);
        markers.append('M').append(point).append(marker);
      }
      canvas.add(
          "<path d=\"{}{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"1.5\"/>",
          points,
          markers,
          PlotFrame.COLOURS.get(line.style % PlotFrame.COLOURS.size()));
    }
    return canvas.svg();
  }

  private static double x(Axis horizontal, double value) {
    return PlotFrame.LEFT + (PlotFrame.RIGHT - PlotFrame.LEFT) * horizontal.place(value);
  }
}
