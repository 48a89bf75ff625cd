package io.seedplex.report;

import io.seedplex.model.InputException;
import io.seedplex.model.Version;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/**
 * A report in a folder of its own. It is one self-contained HTML page, built up section by section,
 * with the plots and data saved beside it as separate files.
 */
public final class HtmlReport {
  private static final String PAGE = "report.html";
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
      p { overflow-wrap: anywhere }
      svg { max-width: 100%; height: auto; margin: 8px 8px 8px 0; vertical-align: top }
      div { overflow-x: auto }
      table { margin: 12px 0; border-collapse: collapse; font-size: 14px; font-variant-numeric: tabular-nums }
      th, td { padding: 4px 12px; border-bottom: 1px solid #e1e7e6; text-align: right }
      .words th, .words td { text-align: left }
      caption { font-weight: bold; text-align: left; white-space: nowrap }
      </style>
      <h1>{}</h1>
      """;

  private final Path dir;
  private final StringBuilder page;

  /**
   * Creates the folder. Call this before the long work that fills the report, so that a bad folder
   * is refused early.
   *
   * @throws InputException unless the folder is new or empty
   */
  public HtmlReport(Path dir, String title) {
    this.dir = dir;
    page = new StringBuilder(Markup.fill(HEAD, title, title));
    if (Files.exists(dir) && !Files.isDirectory(dir)) {
      throw new InputException(dir + " is a file, not a folder");
    }
    try (Stream<Path> files = Files.list(Files.createDirectories(dir))) {
      if (files.findAny().isPresent()) {
        throw new InputException(
            dir + " is not empty, and nothing is overwritten; choose another folder");
      }
    } catch (IOException e) {
      throw unwritable(e);
    }
  }

  public void section(String title) {
    page.append(Markup.fill("<h2>{}</h2>\n", title));
  }

  public void paragraph(String text) {
    page.append(Markup.fill("<p>{}</p>\n", text));
  }

  /** Adds a plot to the page, and also saves it as {@code name.svg}. */
  public void plot(String name, String svg) {
    page.append(svg);
    file(name + ".svg", svg);
  }

  /**
   * Adds a table whose first row holds the headings. The cells of a {@code numeric} table are
   * aligned to the right, and others to the left.
   */
  public void table(String caption, boolean numeric, List<List<String>> rows) {
    String style = numeric ? "figures" : "words";
    page.append(Markup.fill("<div><table class=\"{}\"><caption>{}</caption>\n", style, caption));
    for (int row = 0; row < rows.size(); row++) {
      String cell = row == 0 ? "<th>{}</th>" : "<td><bdi>{}</bdi></td>";
      page.append("<tr>");
      rows.get(row).forEach(text -> page.append(Markup.fill(cell, text)));
      page.append("</tr>\n");
    }
    page.append("</table></div>\n");
  }

  /** Saves a file in the report's folder. */
  public void file(String name, String content) {
    try {
      Files.writeString(dir.resolve(name), content);
    } catch (IOException e) {
      throw unwritable(e);
    }
  }

  /**
   * Writes the page with what has been added so far, and returns its path. It may be called again
   * later.
   */
  public Path save() {
    file(PAGE, page + Markup.fill("<p><small>Seedplex {}</small></p>\n</html>\n", Version.CURRENT));
    return dir.resolve(PAGE);
  }

  private UncheckedIOException unwritable(IOException cause) {
    return new UncheckedIOException("cannot write to " + dir + ": " + cause, cause);
  }
}
