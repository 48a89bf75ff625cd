package io.seedplex.files.table;

import io.seedplex.files.table.SampleRows.Row;
import io.seedplex.files.text.NumberParser;
import io.seedplex.files.text.ReadOptions.Delimiter;
import io.seedplex.files.text.TextFile;
import io.seedplex.files.text.TypedRows;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The layout of a table: its delimiter, its header, and where its data starts. {@link #detect}
 * first tries each delimiter for a row of known headings, such as {@code source;target}. If there
 * is none, it takes the delimiter that splits the rows best, and leaves the header to {@link
 * HeaderGuesser}.
 *
 * @param sample the first rows, split by the chosen delimiter
 * @param header the row that names the columns, if there is one
 * @param titles the rows above the data that are neither the header nor comments, such as a
 *     report's title
 */
record TableLayout(SampleRows sample, @Nullable Row header, List<Row> titles) {
  private static final int SAMPLE_ROWS = 300;

  /** The header must be within this many rows of the top. */
  static final int HEADER_ROWS = 20;

  /**
   * A row of known headings is taken for data if more than this many rows above it have the same
   * number of non-empty cells.
   */
  private static final int MAX_FULL_ROWS_ABOVE_HEADER = 4;

  private static final Pattern NUMBERED = Pattern.compile("(\\D++)\\d++");

  /** The names that pandas, Spark, DuckDB, polars and Arrow give to columns that have none. */
  private static final Pattern PLACEHOLDER = Pattern.compile("(_c|column_?|f)?\\d+");

  private static final Pattern DICTIONARY = Pattern.compile("\\{.*}");

  /** {@code isHeader} tells whether a row holds the known headings of this kind of table. */
  static TableLayout detect(TextFile file, Predicate<List<String>> isHeader) {
    if (file.typedRows() != null) {
      return ofTypedRows(file.typedRows(), file, isHeader);
    }
    file.lines().bufferFirstLine();
    Delimiter given = file.options().delimiter();
    List<Delimiter> delimiters = given == null ? List.of(Delimiter.values()) : List.of(given);
    if (!Boolean.FALSE.equals(file.options().header())) {
      for (Delimiter delimiter : delimiters) {
        Row header = findKnownHeader(SampleRows.of(file, delimiter, HEADER_ROWS), isHeader, file);
        if (header != null) {
          return withHeader(SampleRows.of(file, delimiter, SAMPLE_ROWS), header);
        }
      }
    }
    SampleRows sample =
        likeliestSplit(
            delimiters.stream().map(each -> SampleRows.of(file, each, SAMPLE_ROWS)).toList());
    return HeaderGuesser.guessLayout(sample, file);
  }

  private static TableLayout ofTypedRows(
      TypedRows typed, TextFile file, Predicate<List<String>> isHeader) {
    List<Row> rows =
        typed.sample(isHeader).stream()
            .map(row -> Row.of(row.number(), row.texts()))
            .filter(row -> row.width() > 0)
            .toList();
    SampleRows sample = new SampleRows(Delimiter.TAB, rows);
    List<String> names = typed.headings();
    if (names != null) {
      boolean unnamed =
          file.options().columns().isEmpty()
              && names.stream().allMatch(PLACEHOLDER.asMatchPredicate());
      return new TableLayout(sample, unnamed ? null : Row.of(0, names), List.of());
    }
    SampleRows top = new SampleRows(Delimiter.TAB, rows.stream().limit(HEADER_ROWS).toList());
    Row header =
        Boolean.FALSE.equals(file.options().header()) ? null : findKnownHeader(top, isHeader, file);
    return header == null ? HeaderGuesser.guessLayout(sample, file) : withHeader(sample, header);
  }

  private static TableLayout withHeader(SampleRows sample, Row header) {
    return new TableLayout(
        sample, header, sample.data().stream().filter(row -> row.line() < header.line()).toList());
  }

  /** The cells of the header, or an empty list if there is no header. */
  List<String> headings() {
    return header == null ? List.of() : header.cells();
  }

  /**
   * The number of columns. Without a header, this is the number of cells in the widest sampled row.
   */
  int width() {
    return header == null ? data().stream().mapToInt(Row::width).max().orElse(0) : header.width();
  }

  /** The number of the last title or header line, or 0 if there is none. */
  long lastLineAboveData() {
    long title = titles.isEmpty() ? 0 : titles.get(titles.size() - 1).line();
    return Math.max(title, header == null ? 0 : header.line());
  }

  List<Row> data() {
    return sample.data().stream().filter(row -> row.line() > lastLineAboveData()).toList();
  }

  private static @Nullable Row findKnownHeader(
      SampleRows sample, Predicate<List<String>> isHeader, TextFile file) {
    List<Row> data = sample.data();
    for (int i = 0; i < data.size(); i++) {
      Row row = data.get(i);
      if (isHeader.test(row.cells())
          && data.stream().limit(i).filter(r -> r.filledCells() == row.filledCells()).count()
              <= MAX_FULL_ROWS_ABOVE_HEADER
          && fitsRowsBelow(row, data.subList(i + 1, data.size()), sample.delimiter())) {
        if (file.options().header() != null || !looksLikeTheIds(row, data)) {
          return row;
        }
        if (i == 0 && row.width() == 2) {
          throw HeaderGuesser.ambiguous(row, file.log());
        }
      }
    }
    // The SNAP collection of networks and NumPy write the header as the last comment above the
    // data.
    int first = data.isEmpty() ? 0 : sample.rows().indexOf(data.get(0));
    if (first == 0) {
      return null;
    }
    Row comment = sample.rows().get(first - 1);
    return comment.width() == sample.usualWidth() && isHeader.test(comment.cells())
        ? comment
        : null;
  }

  /**
   * Whether a row of known headings may be data after all. {@code user1,user2} is a header, unless
   * other rows start with ids such as user3.
   */
  private static boolean looksLikeTheIds(Row header, List<Row> data) {
    Matcher first = NUMBERED.matcher(header.cells().get(0));
    return first.matches()
        && data.stream()
            .filter(row -> !row.cells().equals(header.cells()))
            .map(row -> NUMBERED.matcher(row.cells().get(0)))
            .anyMatch(id -> id.matches() && id.group(1).equals(first.group(1)));
  }

  /**
   * Whether a row of known headings is at most one cell wider than the rows below it. This matters
   * only if spaces are the delimiter, where a title such as "Mail from Ann to Bo" has the known
   * headings "from" and "to".
   */
  private static boolean fitsRowsBelow(Row header, List<Row> below, Delimiter delimiter) {
    return delimiter != Delimiter.SPACE
        || below.isEmpty()
        || header.width() <= 1 + below.stream().mapToInt(Row::width).max().orElse(0);
  }

  /**
   * Chooses the delimiter of a table without known headings. It takes the first one, in the order
   * tab, semicolon, comma, pipe and space, that splits at least 60% as many rows as the one that
   * splits the most. Spaces are chosen instead if they turn most rows into two ids followed by
   * numbers, as in {@code a b 0,5}.
   */
  private static SampleRows likeliestSplit(List<SampleRows> samples) {
    long mostSplit = samples.stream().mapToLong(TableLayout::countSplitRows).max().orElse(0);
    SampleRows best =
        samples.stream()
            .filter(each -> countSplitRows(each) >= 0.6 * mostSplit)
            .findFirst()
            .orElseThrow();
    SampleRows spaces = samples.get(samples.size() - 1);
    boolean comma = best.delimiter() == Delimiter.COMMA;
    long numeric = spaces.data().stream().filter(row -> endsInNumbers(row, comma)).count();
    return spaces.usualWidth() > best.usualWidth() - (comma ? 1 : 0)
            && numeric > 0.8 * countSplitRows(best)
        ? spaces
        : best;
  }

  private static long countSplitRows(SampleRows sample) {
    return sample.data().stream().filter(row -> row.filledCells() > 1).count();
  }

  /**
   * Whether a row that was split at spaces is two ids followed by numbers or a NetworkX dictionary.
   * A comma would split {@code a b 0,5} in the wrong place, and so would a tab that stands only
   * before the weight. Unless {@code anyIds} is set, the ids must be numbers too.
   */
  private static boolean endsInNumbers(Row row, boolean anyIds) {
    Predicate<String> isId = id -> !id.contains(",") && (anyIds || NumberParser.isNumber(id));
    Predicate<String> isValue = DICTIONARY.asMatchPredicate().or(NumberParser::isNumber);
    return row.width() > 2
        && row.cells().stream().limit(2).allMatch(isId)
        && row.cells().stream().skip(2).allMatch(isValue);
  }
}
