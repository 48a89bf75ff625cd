package io.seedplex.report;

import io.seedplex.model.FitReport;
import io.seedplex.model.FitReport.ChanceGroup;
import io.seedplex.model.FitReport.SizeGroup;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.BinaryOperator;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The plots that set a fit's predictions for held-out items against what was observed.
 *
 * <p>A group with few adoptions would scatter widely by chance alone. So small groups are joined
 * with their neighbours, and each observed count is drawn with its 95% interval.
 */
final class CalibrationPlots {
  /** A group is joined with the next until it has this many adoptions, predicted or observed. */
  static final int FEW_ADOPTIONS = 10;

  private static final String GREY = "#6b7775";
  private static final int MAX_SIZE_LABELS = 6;

  /** The series that a plot can show. The ordinal selects the colour and the marker. */
  private enum Series {
    LEARNED("Learned"),
    FORMER("Former settings"),
    OBSERVED("Observed");

    private final String label;

    Series(String label) {
      this.label = label;
    }
  }

  /** A point with the interval of its {@code y}. If {@code y} is 0, only the interval is drawn. */
  private record Point(double x, double y, double low, double high) {
    static Point exact(double x, double y) {
      return new Point(x, y, y, y);
    }

    /**
     * A point at {@code scale} times a count, with Byar's approximation of the count's 95% Poisson
     * interval.
     */
    static Point counted(double x, long count, double scale) {
      double low = count == 0 ? 0 : byar((double) count, -1.96);
      return new Point(x, scale * count, scale * low, scale * byar(count + 1.0, 1.96));
    }

    private static double byar(double count, double deviations) {
      return count * Math.pow(1 - 1 / (9 * count) + deviations / (3 * Math.sqrt(count)), 3);
    }

    DoubleStream heights() {
      return DoubleStream.of(low, high).filter(height -> height > 0);
    }
  }

  private CalibrationPlots() {}

  /** Plots the share of exposures that ended in an adoption against the chance they were given. */
  static String byChance(FitReport.HeldOut heldOut) {
    List<Point> learned = rates(heldOut.learned());
    List<Point> former = rates(heldOut.former());
    DoubleSummaryStatistics range =
        Stream.concat(learned.stream(), former.stream())
            .flatMapToDouble(
                point -> DoubleStream.concat(point.heights(), DoubleStream.of(point.x)))
            .summaryStatistics();
    Axis axis = Axis.logarithmic(Math.min(10, range.getMin()), Math.min(100, range.getMax()));
    PlotFrame frame =
        new PlotFrame("By predicted chance", "Predicted chance (%)", "Adopted (%)", axis);
    axis.ticks().forEach(tick -> frame.labelBelow(PlotFrame.x(axis, tick), Axis.label(tick)));
    draw(frame, Series.LEARNED, learned, point -> PlotFrame.x(axis, point.x));
    draw(frame, Series.FORMER, former, point -> PlotFrame.x(axis, point.x));
    double[] symbol = frame.addToLegend("Exact");
    frame.add(
        "<path d=\"M{} {}L{} {}M{} {}h14\" stroke=\"{}\" stroke-dasharray=\"3 2\"/>",
        PlotFrame.LEFT,
        PlotFrame.BOTTOM,
        PlotFrame.RIGHT,
        PlotFrame.TOP,
        symbol[0] - 7,
        symbol[1],
        GREY);
    return frame.svg();
  }

  /** Returns a point for each group, with its mean chance and its observed rate in per cent. */
  private static List<Point> rates(FitReport.Score score) {
    return joined(score).stream()
        .map(
            group -> {
              double percent = 100.0 / group.exposures();
              Point point = Point.counted(percent * group.predicted(), group.observed(), percent);
              return new Point(point.x, point.y, point.low, Math.min(100, point.high));
            })
        .toList();
  }

  /** Plots the predicted and the observed adoptions of items with few and with many adopters. */
  static String bySize(FitReport.HeldOut heldOut) {
    List<SizeGroup> groups = joinedBySize(heldOut);
    List<Point> learned = new ArrayList<>();
    List<Point> former = new ArrayList<>();
    List<Point> observed = new ArrayList<>();
    for (int i = 0; i < groups.size(); i++) {
      double x = PlotFrame.LEFT + (PlotFrame.RIGHT - PlotFrame.LEFT) * (i + 0.5) / groups.size();
      learned.add(Point.exact(x, groups.get(i).learned()));
      former.add(Point.exact(x, groups.get(i).former()));
      observed.add(Point.counted(x, groups.get(i).observed(), 1));
    }
    DoubleSummaryStatistics range =
        Stream.of(learned, former, observed)
            .flatMap(List::stream)
            .flatMapToDouble(Point::heights)
            .summaryStatistics();
    PlotFrame frame =
        new PlotFrame(
            "By cascade size",
            "Adopters of the item",
            "Adoptions after an exposure",
            Axis.logarithmic(range.getMin(), range.getMax()));
    int step = (groups.size() + MAX_SIZE_LABELS - 1) / MAX_SIZE_LABELS;
    IntStream.iterate(0, i -> i < groups.size(), i -> i + step)
        .forEach(i -> frame.labelBelow(observed.get(i).x, sizes(groups.get(i))));
    draw(frame, Series.LEARNED, learned, Point::x);
    draw(frame, Series.FORMER, former, Point::x);
    draw(frame, Series.OBSERVED, observed, Point::x);
    return frame.svg();
  }

  /** Returns a group's range of adopters, such as "8–15". */
  static String sizes(SizeGroup group) {
    return group.from() == group.to() ? "" + group.from() : group.from() + "–" + group.to();
  }

  private static void draw(
      PlotFrame frame, Series series, List<Point> points, ToDoubleFunction<Point> pixel) {
    String marker = PlotFrame.marker(series.ordinal());
    double[] symbol = frame.addToLegend(series.label);
    StringBuilder path = new StringBuilder(Markup.fill("M{} {}{}", symbol[0], symbol[1], marker));
    for (Point point : points) {
      double x = pixel.applyAsDouble(point);
      if (point.y > 0) {
        path.append(Markup.fill("M{} {}{}", x, frame.y(point.y), marker));
      }
      if (point.high > point.low) {
        // A logarithmic axis has no place for 0, so such an interval runs to the bottom edge.
        double bottom = point.low > 0 ? frame.y(point.low) : PlotFrame.BOTTOM;
        path.append(Markup.fill("M{} {}m-2 0h4m-2 0V{}", x, frame.y(point.high), bottom));
        path.append(point.low > 0 ? "m-2 0h4" : "m-3-5l3 5l3-5");
      }
    }
    frame.add(
        "<path d=\"{}\" fill=\"none\" stroke=\"{}\" stroke-width=\"1.5\"/>",
        path,
        series == Series.OBSERVED ? "#14211f" : PlotFrame.colour(series.ordinal()));
  }

  private static List<ChanceGroup> joined(FitReport.Score score) {
    return joinSmall(
        score.byChance(),
        group -> Math.max(group.predicted(), (double) group.observed()),
        (a, b) ->
            new ChanceGroup(
                a.from(),
                b.to(),
                a.exposures() + b.exposures(),
                a.predicted() + b.predicted(),
                a.observed() + b.observed()));
  }

  static List<SizeGroup> joinedBySize(FitReport.HeldOut heldOut) {
    return joinSmall(
        heldOut.bySize(),
        // An item with one adopter has no adoption after an exposure, whatever the strengths are.
        group -> group.to() == 1 ? 0 : Math.max(group.learned(), (double) group.observed()),
        (a, b) ->
            new SizeGroup(
                a.from(),
                b.to(),
                a.items() + b.items(),
                a.observed() + b.observed(),
                a.learned() + b.learned(),
                a.former() + b.former()));
  }

  /** Joins each small group with the next one, and a small last group with the one before it. */
  private static <G> List<G> joinSmall(
      List<G> groups, ToDoubleFunction<G> adoptions, BinaryOperator<G> join) {
    List<G> joined = new ArrayList<>(groups);
    for (int i = 0; i < joined.size() && joined.size() > 1; ) {
      if (adoptions.applyAsDouble(joined.get(i)) >= FEW_ADOPTIONS) {
        i++;
      } else {
        i = Math.min(i, joined.size() - 2);
        joined.set(i, join.apply(joined.get(i), joined.remove(i + 1)));
      }
    }
    return joined;
  }
}
