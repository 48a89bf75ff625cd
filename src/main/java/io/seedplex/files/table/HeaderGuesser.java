package io.seedplex.files.table;

import io.seedplex.files.table.SampleRows.Row;
import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.NumberParser;
import io.seedplex.files.text.ReadOptions.Delimiter;
import io.seedplex.files.text.TextFile;
import io.seedplex.files.text.TimeParser;
import io.seedplex.model.InputException;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The fallback for a table that has none of the known headings. It finds the title lines and the
 * header by comparing the shape of the first rows with the rows below them. In this class a "value"
 * is a cell that is a number or a time.
 */
final class HeaderGuesser {
  /**
   * A first row whose shape differs from the rows below it is refused as ambiguous only if there
   * are at least this many of them.
   */
  private static final int MIN_PATTERN_ROWS = 3;

  /**
   * Everyday headings for a column of people. Unlike "source" and "target", they do not say which
   * end of an edge the column holds.
   */
  static final Pattern PEOPLE =
      Pattern.compile(
          "(?i)(name|person|user|account|id|handle|member|customer|employee|author|friend|contact"
              + "|connection|colleague|coauthor|fan|influencer|follower|followee|following|followed"
              + "|follows)s?([ _]?(id|name)|[ _](a|b|by|of)| [12])?");

  private HeaderGuesser() {}

  /**
   * Skips any title lines, and decides whether the next row is a header or data. With {@code
   * --header} that row is a header, unless it is narrower than the table. It is then skipped, as a
   * line that states the numbers of nodes and edges.
   */
  static TableLayout guessLayout(SampleRows sample, TextFile file) {
    Boolean hasHeader = file.options().header();
    List<Row> data = sample.data();
    if (Boolean.FALSE.equals(hasHeader) || data.isEmpty()) {
      return new TableLayout(sample, null, List.of());
    }
    int width = sample.usualWidth();
    boolean numbered =
        2 * data.stream().filter(row -> isValue(row.cells().get(0))).count() > data.size();
    int first = 0;
    while (first < Math.min(data.size() - 1, TableLayout.HEADER_ROWS)
        && isTitle(data.get(first), width, numbered, sample.delimiter())) {
      first++;
    }
    Row top = data.get(first);
    List<Row> below = data.subList(first + 1, data.size());
    if (hasHeader != null && top.width() < width) {
      return new TableLayout(sample, null, data.subList(0, first + 1));
    }
    if (hasHeader != null || isWordsAboveValues(top, below) || namesPeople(top, below)) {
      return new TableLayout(sample, top, data.subList(0, first));
    }
    if (below.size() >= MIN_PATTERN_ROWS && breaksPattern(top, below)) {
      throw ambiguous(top, file.log());
    }
    return new TableLayout(sample, null, data.subList(0, first));
  }

  static InputException ambiguous(Row row, FileLog log) {
    return log.refusal(
        row.line(),
        InputException.quote(row.text().replace('\t', ' '))
            + " is ambiguous: it may be a header or title (--header) or data (--no-header)");
  }

  /**
   * Whether a row at the top is a title. That is a single cell above a wider table, as in "Export",
   * or a row of words with the wrong number of cells. The latter counts only above numeric ids, or
   * if splitting at spaces makes it wider than the table, as happens to a sentence.
   */
  private static boolean isTitle(Row row, int width, boolean numbered, Delimiter delimiter) {
    if (row.filledCells() == 1) {
      return width > 1;
    }
    boolean prose = delimiter == Delimiter.SPACE && row.width() > width;
    return row.width() != width
        && (prose || numbered)
        && row.cells().stream().limit(numbered ? 1 : 3).noneMatch(HeaderGuesser::isValue);
  }

  /**
   * Whether the top row is words above at least one column of numbers or times, as {@code
   * who,whom,n} is above {@code ann,bo,3}. That makes it a header, whatever the words are.
   */
  private static boolean isWordsAboveValues(Row top, List<Row> below) {
    if (top.cells().get(0).isEmpty()
        && !below.isEmpty()
        && below.stream().noneMatch(row -> row.cells().get(0).isEmpty())
        && top.filledCells() > 1) {
      // An empty first cell above a filled column is the corner of a table with named rows.
      return true;
    }
    return top.cells().stream().noneMatch(HeaderGuesser::isValue)
        && IntStream.range(0, top.width())
            .anyMatch(column -> !top.cells().get(column).isEmpty() && holdsValues(column, below));
  }

  /**
   * Whether the top row starts with two everyday words for people, as in {@code Name,Friend}, and
   * these words do not appear again as ids.
   */
  private static boolean namesPeople(Row top, List<Row> below) {
    List<String> words = top.cells().stream().limit(2).toList();
    return words.size() == 2
        && words.stream().allMatch(PEOPLE.asMatchPredicate())
        && below.stream()
            .map(Row::cells)
            .allMatch(row -> row.equals(top.cells()) || Collections.disjoint(row, words));
  }

  /**
   * Whether the top row starts with a word and differs from all the rows below: it has fewer cells
   * than they have, or they all start with two numbers or times. It could then be either a title or
   * data.
   */
  private static boolean breaksPattern(Row top, List<Row> below) {
    if (isValue(top.cells().get(0))) {
      return false;
    }
    return below.stream().allMatch(row -> row.width() > top.width())
        || (holdsValues(0, below) && holdsValues(1, below));
  }

  private static boolean holdsValues(int column, List<Row> rows) {
    return !rows.isEmpty()
        && rows.stream().allMatch(row -> row.width() > column && isValue(row.cells().get(column)));
  }

  private static boolean isValue(String cell) {
    return NumberParser.isNumber(cell) || TimeParser.looksLikeTime(cell);
  }
}
