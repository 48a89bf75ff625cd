package io.seedplex.cli;

import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;

/** A table of plain text with aligned columns. Every cell is escaped for the terminal. */
final class TextTable {
  /** A cell that is wider than this sticks out of its column instead of widening it. */
  private static final int MAX_COLUMN_WIDTH = 60;

  private final String alignments;
  private final List<List<String>> rows = new ArrayList<>();

  /**
   * {@code alignments} has an {@code l} (left) or an {@code r} (right) for each column. The first
   * row that is added holds the headings.
   */
  TextTable(String alignments) {
    this.alignments = alignments;
  }

  void row(String... cells) {
    rows.add(Arrays.stream(cells).map(Terminal::escape).toList());
  }

  /** Returns a copy without the columns that have nothing below their heading. */
  TextTable withoutEmptyColumns() {
    int[] kept =
        IntStream.range(0, alignments.length())
            .filter(i -> rows.stream().skip(1).anyMatch(row -> !row.get(i).isEmpty()))
            .toArray();
    StringBuilder keptAlignments = new StringBuilder();
    Arrays.stream(kept).forEach(i -> keptAlignments.append(alignments.charAt(i)));
    TextTable copy = new TextTable(keptAlignments.toString());
    rows.forEach(row -> copy.rows.add(Arrays.stream(kept).mapToObj(row::get).toList()));
    return copy;
  }

  void print(PrintWriter out) {
    int[] widths = new int[alignments.length()];
    for (List<String> row : rows) {
      Arrays.setAll(
          widths, i -> Math.max(widths[i], Math.min(width(row.get(i)), MAX_COLUMN_WIDTH)));
    }
    for (List<String> row : rows) {
      StringBuilder line = new StringBuilder();
      for (int i = 0; i < widths.length; i++) {
        String padding = " ".repeat(Math.max(0, widths[i] - width(row.get(i))));
        String cell = row.get(i);
        line.append("  ").append(alignments.charAt(i) == 'r' ? padding + cell : cell + padding);
      }
      out.println(line.toString().stripTrailing());
    }
  }

  static String count(long count) {
    return String.format(Locale.ROOT, "%,d", count);
  }

  /** A count with the right form of its noun, as in "1 edge" or "2,000 edges". */
  static String count(long count, String one, String many) {
    return count(count) + " " + (count == 1 ? one : many);
  }

  /**
   * The number of terminal columns that a text takes up. A combining accent takes none, and an
   * ideograph or emoji takes two.
   */
  private static int width(String text) {
    return text.codePoints()
        .map(c -> Character.getType(c) == Character.NON_SPACING_MARK ? 0 : isWide(c) ? 2 : 1)
        .sum();
  }

  private static boolean isWide(int c) {
    return (c >= 0x2E80 && c <= 0xD7A3) || (c >= 0xFF01 && c <= 0xFF60) || c >= 0x1F300;
  }
}
