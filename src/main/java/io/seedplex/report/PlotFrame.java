package io.seedplex.report;

import java.util.List;

/**
 * The parts of an SVG plot that every kind of chart has: the title, the axis labels, the vertical
 * axis and the legend. The caller draws the data into it. The SVG needs no script, font file or
 * style sheet.
 */
public final class PlotFrame {
  /** The palette of Okabe and Ito, whose colours colour-blind readers can tell apart. */
  public static final List<String> COLOURS =
      List.of("#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9", "#999999");

  /**
   * The marker shapes, as SVG paths from the marker's centre: a circle, a square, a cross, a
   * triangle and a diamond.
   */
  private static final List<String> MARKERS =
      List.of(
          "m-5 0a5 5 0 1 0 10 0a5 5 0 1 0-10 0",
          "m-3-3h6v6h-6z",
          "m-4-4l8 8m0-8l-8 8",
          "m0-4l4 7h-8z",
          "m0-4l4 4l-4 4l-4-4z");

  // The edges of the area in which data is drawn, in pixels.
  public static final double LEFT = 58;
  public static final double RIGHT = 402;
  static final double BOTTOM = 226;
  static final double TOP = 40;
  private static final double WIDTH = 420;
  private static final int MAX_LEGEND_CHARS = 24;
  private static final double CHAR_WIDTH = 6.5;

  private final StringBuilder body = new StringBuilder();
  private final String title;
  private final Axis vertical;
  private double legendX = LEFT;
  private double legendY = BOTTOM + 56;

  public PlotFrame(String title, String xLabel, String yLabel, Axis vertical) {
    this.title = title;
    this.vertical = vertical;
    add(
        "<text x=\"12\" y=\"22\" font-size=\"13\" font-weight=\"bold\" text-anchor=\"start\">{}</text>",
        title);
    add("<text x=\"{}\" y=\"{}\">{}</text>", (LEFT + RIGHT) / 2, BOTTOM + 34, xLabel);
    add("<text transform=\"translate(17 {}) rotate(-90)\">{}</text>", (TOP + BOTTOM) / 2, yLabel);
    for (double tick : vertical.ticks()) {
      double y = y(tick);
      add("<path d=\"M{} {}H{}\" stroke=\"#e1e7e6\"/>", LEFT, y, RIGHT);
      add(
          "<text x=\"{}\" y=\"{}\" text-anchor=\"end\">{}</text>",
          LEFT - 6,
          y + 4,
          Axis.label(tick));
    }
  }

  static String colour(int style) {
    return COLOURS.get(style % COLOURS.size());
  }

  static String marker(int style) {
    return MARKERS.get(style % MARKERS.size());
  }

  /** The horizontal position of a value, in pixels from the left. */
  static double x(Axis horizontal, double value) {
    return LEFT + (RIGHT - LEFT) * horizontal.position(value);
  }

  /** The vertical position of a value, in pixels from the top. */
  public double y(double value) {
    return BOTTOM - (BOTTOM - TOP) * vertical.position(value);
  }

  /** Adds an SVG element from a template, in which each {@code {}} stands for the next value. */
  public void add(String template, Object... values) {
    body.append(Markup.fill(template, values)).append('\n');
  }

  public void labelBelow(double x, String label) {
    add("<text x=\"{}\" y=\"{}\">{}</text>", x, BOTTOM + 16, label);
  }

  /**
   * Adds a name to the legend, and returns the x and y of the centre at which the caller is to draw
   * its symbol.
   */
  public double[] addToLegend(String name) {
    String shown =
        name.codePointCount(0, name.length()) > MAX_LEGEND_CHARS
            ? name.substring(0, name.offsetByCodePoints(0, MAX_LEGEND_CHARS - 1)) + "…"
            : name;
    double width = 30 + CHAR_WIDTH * shown.length();
    if (legendX + width > WIDTH) {
      legendX = LEFT;
      legendY += 18;
    }
    add("<text x=\"{}\" y=\"{}\" text-anchor=\"start\">{}</text>", legendX + 15, legendY, shown);
    double[] symbol = {legendX + 5, legendY - 4};
    legendX += width;
    return symbol;
  }

  public String svg() {
    double height = legendY + 12;
    return Markup.fill(
            """
            <svg xmlns="http://www.w3.org/2000/svg" width="{}" height="{}" viewBox="0 0 {} {}" role="img" \
            font-family="Helvetica, Arial, sans-serif" font-size="12" text-anchor="middle" fill="#14211f">
            <title>{}</title>
            <rect width="100%" height="100%" fill="#fff"/>
            """,
            WIDTH, height, WIDTH, height, title)
        + body
        + "</svg>\n";
  }
}
