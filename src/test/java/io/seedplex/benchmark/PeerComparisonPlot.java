package io.seedplex.benchmark;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;

/** An SVG plot of reach against time for Seedplex and its peers, with a panel for each case. */
final class PeerComparisonPlot {
  private static final Map<String, String> COLOURS =
      new TreeMap<>(
          Map.of(
              "Seedplex", "#0072b2", "SUBSIM", "#d55e00", "HIST", "#009e73", "OPIM-C", "#cc79a7"));

  private static final int COLUMNS = 4;
  private static final int WIDTH = 240;
  private static final int HEIGHT = 180;
  private static final int HEADER_HEIGHT = 34;

  /** The position and size of the area inside a panel's axes, in pixels. */
  private static final int LEFT = 44;

  private static final int TOP = 26;
  private static final int PLOT_WIDTH = 178;
  private static final int PLOT_HEIGHT = 124;

  /** The bottom of a panel's vertical axis, as a percentage of the highest reach. */
  private static final int MIN_PERCENT = 94;

  private final StringBuilder svg = new StringBuilder();

  private PeerComparisonPlot() {}

  static String svg(List<PeerComparison.Outcome> outcomes) {
    PeerComparisonPlot plot = new PeerComparisonPlot();
    plot.add(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 %d %d' role='img' font-size='11'"
            + " font-family='Helvetica, Arial, sans-serif' fill='#14211f'>",
        COLUMNS * WIDTH, HEADER_HEIGHT + (outcomes.size() + COLUMNS - 1) / COLUMNS * HEIGHT);
    plot.add("<title>Reach against time</title><rect width='100%%' height='100%%' fill='#fff'/>");
    plot.add(
        "<text x='12' y='20' font-size='13'>Share of the highest reach, against time on one thread</text>");
    int x = 2 * WIDTH;
    for (Map.Entry<String, String> program : COLOURS.entrySet()) {
      plot.add("<circle cx='%d' cy='16' r='4' fill='%s'/>", x, program.getValue());
      plot.add("<text x='%d' y='20'>%s</text>", x + 9, program.getKey());
      x += 90;
    }
    for (int i = 0; i < outcomes.size(); i++) {
      plot.add(
          "<g transform='translate(%d %d)'>",
          i % COLUMNS * WIDTH, HEADER_HEIGHT + i / COLUMNS * HEIGHT);
      plot.panel(outcomes.get(i));
      plot.add("</g>");
    }
    return plot.svg + "</svg>\n";
  }

  private void panel(PeerComparison.Outcome outcome) {
    List<List<PeerComparison.Point>> lines =
        new ArrayList<>(outcome.curves().stream().map(PeerComparison.Curve::steps).toList());
    lines.add(List.of(outcome.ours()));
    // The time axis spans three powers of ten, with Seedplex's time near the middle.
    double first = Math.floor(Math.log10(outcome.ours().seconds()) - 0.8);
    ToDoubleFunction<PeerComparison.Point> x =
        point -> PLOT_WIDTH * (Math.log10(point.seconds()) - first) / 3;
    ToDoubleFunction<PeerComparison.Point> y =
        point ->
            PLOT_HEIGHT
                * (100 - 100 * point.reach() / outcome.highestReach())
                / (100 - MIN_PERCENT);
    add(
        "<text x='%d' y='14' font-weight='bold'>%s seeds</text>",
        LEFT, outcome.name().replace("&", "&amp;").replace("<", "&lt;"));
    axes(first);
    // A nested SVG element clips what lies outside the axes.
    add(
        "<svg x='%d' y='%d' width='%d' height='%d' viewBox='0 -6 %3$d %4$d'>",
        LEFT, TOP - 6, PLOT_WIDTH, PLOT_HEIGHT + 6);
    for (List<PeerComparison.Point> line : lines) {
      String colour = COLOURS.get(line.get(0).program());
      StringJoiner points = new StringJoiner(" ");
      for (PeerComparison.Point point : line) {
        points.add(
            String.format(
                Locale.ROOT, "%.1f,%.1f", x.applyAsDouble(point), y.applyAsDouble(point)));
        add(
            "<circle cx='%.1f' cy='%.1f' r='%d' fill='%s'/>",
            x.applyAsDouble(point),
            y.applyAsDouble(point),
            point.equals(outcome.ours()) ? 5 : 2,
            colour);
      }
      add("<polyline points='%s' fill='none' stroke='%s' stroke-width='1.5'/>", points, colour);
    }
    add("</svg>");
  }

  private void axes(double firstPower) {
    for (int percent = MIN_PERCENT; percent <= 100; percent += 2) {
      int y = TOP + PLOT_HEIGHT * (100 - percent) / (100 - MIN_PERCENT);
      add("<path d='M%d %dh%d' stroke='#e1e7e6'/>", LEFT, y, PLOT_WIDTH);
      add("<text x='%d' y='%d' text-anchor='end'>%d%%</text>", LEFT - 5, y + 4, percent);
    }
    for (int power = 0; power <= 3; power++) {
      int x = LEFT + PLOT_WIDTH * power / 3;
      double seconds = Math.pow(10, firstPower + power);
      add("<path d='M%d %dv%d' stroke='#e1e7e6'/>", x, TOP, PLOT_HEIGHT);
      add(
          "<text x='%d' y='%d' text-anchor='middle'>%s %s</text>",
          x,
          TOP + PLOT_HEIGHT + 15,
          new BigDecimal(seconds < 1 ? 1e3 * seconds : seconds, new MathContext(1)).toPlainString(),
          seconds < 1 ? "ms" : "s");
    }
  }

  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
