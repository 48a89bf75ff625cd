package io.seedplex.report;

import java.util.List;

/**
 * A plot's frame as SVG: title, vertical axis and legend. It needs no script, font or style sheet.
 */
public final class PlotFrame {
  /** Those of Okabe and Ito, which stay apart for the colour-blind. */
  public static final List<String> COLOURS =
      List.of("#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9", "#999999");

  public static final double LEFT = 58;
  public static final double RIGHT = 402;
  static final double BOTTOM = 226;
  private static final double TOP = 40;
  private static final double WIDTH = 420;
  private static final int LEGEND_CHARS = 24;
  private static final double CHAR_WIDTH = 6.5;

  private final StringBuilder body = new StringBuilder();
  private final String title;
  private final Axis vertical;
  private double legendX = LEFT;
  private double legendY = BOTTOM + 56;

  public PlotFrame(String title, String across, String upward, Axis vertical) {
    this.title = title;
    this.vertical = vertical;
    add(
        "<text x=\"12\" y=\"22\" font-size=\"13\" font-weight=\"bold\" text-anchor=\"start\">{}</text>",
        title);
    add("<text x=\"{}\" y=\"{}\">{}</text>", (LEFT + RIGHT) / 2, BOTTOM + 34, across);
    add("<text transform=\"translate(17 {}) rotate(-90)\">{}</text>", (TOP + BOTTOM) / 2, upward);
    for (double tick : vertical.ticks()) {
      add("<path d=\"M{} {}H{}\" stroke=\"#e1e7e6\"/>", LEFT, y(tick), RIGHT);
      add(
          "<text x=\"{}\" y=\"{}\" text-anchor=\"end\">{}</text>",
          LEFT - 6,
          y(tick) + 4,
          Axis.label(tick));
    }
  }

  public double y(double value) {
    return BOTTOM - (BOTTOM - TOP) * vertical.place(value);
  }

  /** Adds an element, as {@link Markup#fill} makes it. */
  public void add(String template, Object... values) {
    body.append(Markup.fill(template, values)).append('\n');
  }

  public void labelBelow(double x, String label) {
    add("<text x=\"{}\" y=\"{}\">{}</text>", x, BOTTOM + 16, label);
  }

  /** Adds a name to the legend, and returns the middle of the place for its symbol. */
  public double[] legend(String name) {
    String shown =
        name.codePointCount(0, name.length()) > LEGEND_CHARS
            ? name.substring(0, name.offsetByCodePoints(0, LEGEND_CHARS - 1)) + "…"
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
