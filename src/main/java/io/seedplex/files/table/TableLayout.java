package io.seedplex.files.table;

import io.seedplex.files.table.SampleRows.Row;
import io.seedplex.files.text.NumberParser;
import io.seedplex.files.text.ReadOptions.Delimiter;
import io.seedplex.files.text.TextFile;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Where a table's data starts, and how it is split.
 *
 * @param header the row that names the columns, if there is one
 * @param titles the rows above the data that are neither header nor comment
 */
record TableLayout(SampleRows sample, @Nullable Row header, List<Row> titles) {
  private static final int SAMPLE_ROWS = 300;

  /** A header is looked for among so many rows. */
  static final int HEADER_ROWS = 20;

  /** More full rows than this above a header are data, and the header is too. */
  private static final int FULL_TITLES = 4;

  private static final Pattern NUMBERED = Pattern.compile("(\\D++)\\d++");
  private static final Pattern DICTIONARY = Pattern.compile("\\{.*}");

  /** {@code isHeader} knows this kind of table's headings. */
  static TableLayout detect(TextFile file, Predicate<List<String>> isHeader) {
    List<Delimiter> delimiters = delimiters(file);
    if (!Boolean.FALSE.equals(file.options().header())) {
      for (Delimiter delimiter : delimiters) {
        Row header = header(SampleRows.of(file, delimiter, HEADER_ROWS), isHeader, file);
        if (header != null) {
          SampleRows sample = SampleRows.of(file, delimiter, SAMPLE_ROWS);
          return new TableLayout(
              sample,
              header,
              sample.data().stream().filter(r -> r.line() < header.line()).toList());
        }
      }
    }
    SampleRows sample =
        likeliest(delimiters.stream().map(each -> SampleRows.of(file, each, SAMPLE_ROWS)).toList());
    return HeaderGuesser.guessLayout(sample, file);
  }

  /** The last line that is not data; 0 if there is none. */
  long lastLineAboveData() {
    long title = titles.isEmpty() ? 0 : titles.get(titles.size() - 1).line();
    return Math.max(title, header == null ? 0 : header.line());
  }

  List<Row> data() {
    return sample.data().stream().filter(row -> row.line() > lastLineAboveData()).toList();
  }

  private static List<Delimiter> delimiters(TextFile file) {
    Delimiter given = file.options().delimiter();
    return given == null ? List.of(Delimiter.values()) : List.of(given);
  }

  private static @Nullable Row header(
      SampleRows sample, Predicate<List<String>> isHeader, TextFile file) {
    List<Row> data = sample.data();
    for (int i = 0; i < data.size(); i++) {
      Row row = data.get(i);
      if (isHeader.test(row.cells())
          && data.stream().limit(i).filter(r -> r.filledCells() == row.filledCells()).count()
              <= FULL_TITLES
          && fits(row, data.subList(i + 1, data.size()), sample.delimiter())) {
        if (file.options().header() != null || !isLikeTheIds(row, data)) {
          return row;
        }
        if (i == 0 && row.width() == 2) {
          throw HeaderGuesser.ambiguous(row, file.log());
        }
      }
    }
    // SNAP and NumPy write the header as the last comment above the data.
    int first = data.isEmpty() ? 0 : sample.rows().indexOf(data.get(0));
    Row comment = first == 0 ? null : sample.rows().get(first - 1);
    return comment != null
            && comment.width() == sample.usualWidth()
            && isHeader.test(comment.cells())
        ? comment
        : null;
  }

  /** "user1,user2" names two columns, unless the ids are user3, user4 and so on. */
  private static boolean isLikeTheIds(Row header, List<Row> data) {
    Matcher first = NUMBERED.matcher(header.cells().get(0));
    return first.matches()
        && data.stream()
            .filter(row -> !row.cells().equals(header.cells()))
            .map(row -> NUMBERED.matcher(row.cells().get(0)))
            .anyMatch(id -> id.matches() && id.group(1).equals(first.group(1)));
  }

  /** Between spaces, a title such as "Mail from Ann to Bo" would pass for a header. */
  private static boolean fits(Row header, List<Row> below, Delimiter delimiter) {
    return delimiter != Delimiter.SPACE
        || below.isEmpty()
        || header.width() <= 1 + below.stream().mapToInt(Row::width).max().orElse(0);
  }

  /** The first delimiter that splits nearly all rows, unless spaces explain the rows better. */
  private static SampleRows likeliest(List<SampleRows> samples) {
    long most = samples.stream().mapToLong(TableLayout::splitRows).max().orElse(0);
    SampleRows best =
        samples.stream().filter(each -> splitRows(each) >= 0.6 * most).findFirst().orElseThrow();
    SampleRows spaces = samples.get(samples.size() - 1);
    boolean comma = best.delimiter() == Delimiter.COMMA;
    long numeric = spaces.data().stream().filter(row -> endsInNumbers(row, comma)).count();
    return spaces.usualWidth() > best.usualWidth() - (comma ? 1 : 0)
            && numeric > 0.8 * splitRows(best)
        ? spaces
        : best;
  }

  private static long splitRows(SampleRows sample) {
    return sample.data().stream().filter(row -> row.filledCells() > 1).count();
  }

  /**
   * Rows such as "a b 0,5" and "1 2(tab)3", which a comma or tab would split in the wrong place.
   */
  private static boolean endsInNumbers(Row row, boolean anyIds) {
    return row.width() > 2
        && row.cells().stream()
            .limit(2)
            .allMatch(id -> !id.contains(",") && (anyIds || NumberParser.isNumber(id)))
        && row.cells().stream()
            .skip(2)
            .allMatch(cell -> NumberParser.isNumber(cell) || DICTIONARY.matcher(cell).matches());
  }
}
