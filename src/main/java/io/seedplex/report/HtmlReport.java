package io.seedplex.report;

import io.seedplex.model.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;

/**
 * A report in a folder of its own. It is one self-contained HTML page, built up section by section,
 * with the plots and data saved beside it as separate files.
 */
public final class HtmlReport {
  private static final String PAGE = "report.html";

  private final Path dir;
  private final HtmlPage page;

  /**
   * Creates the folder. Call this before the long work that fills the report, so that a bad folder
   * is refused early.
   *
   * @throws InputException unless the folder is new or empty
   */
  public HtmlReport(Path dir, String title) {
    this.dir = dir;
    page = new HtmlPage(title);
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

  public HtmlPage page() {
    return page;
  }

  /** Adds a plot to the page, and also saves it as {@code name.svg}. */
  public void plot(String name, String svg) {
    page.plot(svg);
    file(name + ".svg", svg);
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
    file(PAGE, page.html());
    return dir.resolve(PAGE);
  }

  private UncheckedIOException unwritable(IOException cause) {
    return new UncheckedIOException("cannot write to " + dir + ": " + cause, cause);
  }
}
