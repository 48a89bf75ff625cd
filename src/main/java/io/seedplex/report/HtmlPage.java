package io.seedplex.report;

import io.seedplex.model.Version;
import java.util.List;
import java.util.Locale;

/**
 * One self-contained HTML page without scripts, which is built from top to bottom. All text that it
 * is given is escaped.
 */
public final class HtmlPage {
  private static final String HEAD =
      """
      <!doctype html>
      <html lang="en">
      <meta charset="utf-8">
      <meta name="viewport" content="width=device-width, initial-scale=1">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
      <title>{}</title>
      <style>
      body { max-width: 880px; margin: 32px auto; padding: 0 16px; color: #14211f; font: 15px/1.5 Helvetica, Arial, sans-serif }
      h2 { margin-top: 32px; padding-top: 16px; border-top: 1px solid #e1e7e6 }
      h3, p, li { overflow-wrap: anywhere }
      li { margin: 6px 0 }
      aside { padding: 4px 16px; border-left: 4px solid #d55e00; background: #fdf1e7 }
      svg { max-width: 100%; height: auto; margin: 8px 8px 8px 0; vertical-align: top }
      div { overflow-x: auto }
      table { margin: 12px 0; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums }
      th, td { padding: 4px 12px; border-bottom: 1px solid #e1e7e6; text-align: right }
      .words th, .words td, .labelled tr > :first-child { text-align: left }
      caption { font-weight: bold; text-align: left; white-space: nowrap }
      </style>
      <h1>{}</h1>
      """;

  /** How the cells of a table are aligned. */
  public enum TableStyle {
    /** All to the left. */
    WORDS,
    /** All to the right. */
    FIGURES,
    /** The first column to the left, and the others to the right. */
    LABELLED
  }

  private final StringBuilder page;

  HtmlPage(String title) {
    page = new StringBuilder(Markup.fill(HEAD, title, title));
  }

  public void section(String title) {
    page.append(Markup.fill("<h2>{}</h2>\n", title));
  }

  void subsection(String title) {
    page.append(Markup.fill("<h3>{}</h3>\n", title));
  }

  public void paragraph(String text) {
    page.append(Markup.fill("<p>{}</p>\n", text));
  }

  void list(List<String> items) {
    page.append("<ul>\n");
    items.forEach(item -> page.append(Markup.fill("<li>{}</li>\n", item)));
    page.append("</ul>\n");
  }

  /** Adds a list in a coloured box, or nothing if there are no items. */
  void callout(String title, List<String> items) {
    if (!items.isEmpty()) {
      page.append("<aside>\n");
      subsection(title);
      list(items);
      page.append("</aside>\n");
    }
  }

  /** Adds a plot that a {@link PlotFrame} has drawn, and so has escaped already. */
  void plot(String svg) {
    page.append(svg);
  }

  /** Adds a table whose first row holds the headings. */
  public void table(String caption, TableStyle style, List<List<String>> rows) {
    String name = style.name().toLowerCase(Locale.ROOT);
    page.append(Markup.fill("<div><table class=\"{}\"><caption>{}</caption>\n", name, caption));
    for (int row = 0; row < rows.size(); row++) {
      String cell = row == 0 ? "<th>{}</th>" : "<td><bdi>{}</bdi></td>";
      page.append("<tr>");
      rows.get(row).forEach(text -> page.append(Markup.fill(cell, text)));
      page.append("</tr>\n");
    }
    page.append("</table></div>\n");
  }

  /** Returns the page with what has been added so far. */
  String html() {
    return page + Markup.fill("<p><small>Seedplex {}</small></p>\n</html>\n", Version.CURRENT);
  }
}
