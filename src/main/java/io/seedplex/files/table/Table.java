package io.seedplex.files.table;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.seedplex.files.table.SampleRows.Row;
import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.LineReader;
import io.seedplex.files.text.NumberParser;
import io.seedplex.files.text.ReadOptions.Delimiter;
import io.seedplex.files.text.TextFile;
import io.seedplex.model.InputException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** A file of delimited text. Its reader first finds the columns, then walks the rows once. */
public final class Table {
  /** The column of a role that the table does not have. */
  public static final int ABSENT = -1;

  private final TextFile file;
  private final FileLog log;
  private final TableLayout layout;
  private final List<String> headings;
  private final List<Row> sample;
  private final int width;
  private final Cells cells;
  private final Map<Integer, ColumnRole> taken = new TreeMap<>();
  private final List<String> guesses = new ArrayList<>();
  private long line;

  /** {@code isHeader} knows this kind of table's headings. */
  public Table(TextFile file, Predicate<List<String>> isHeader) {
    this.file = file;
    log = file.log();
    file.lines().bufferFirstLine();
    layout = TableLayout.detect(file, isHeader);
    Row header = layout.header();
    headings = header == null ? List.of() : header.cells();
    sample = layout.data();
    width = header == null ? sample.stream().mapToInt(Row::width).max().orElse(0) : header.width();
    if (header != null && file.options().header() == null && !isHeader.test(headings)) {
      log.guess("line " + header.line() + " read as a header", "--no-header");
    }
    if (width == 0) {
      log.note("it has no rows");
    }
    cells = new Cells(delimiter(), file.options().quotes(), log);
    if (delimiter() != Delimiter.TAB && file.options().delimiter() == null) {
      log.guess(delimiter().word() + "-separated", "--delimiter");
    }
    for (Row title : layout.titles()) {
      log.guess(
          "line " + title.line() + " skipped as a title: " + InputException.quote(title.text()),
          "--no-header");
    }
  }

  private Delimiter delimiter() {
    return layout.sample().delimiter();
  }

  /** Empty where there is no header. */
  public List<String> headings() {
    return headings;
  }

  public int width() {
    return width;
  }

  /** The first rows of data. */
  public List<List<String>> sample() {
    return sample.stream().map(Row::cells).toList();
  }

  /** A column's cells in the first rows, without the empty ones. */
  public List<String> sample(int column) {
    return sample.stream()
        .filter(row -> column >= 0 && column < row.width())
        .map(row -> row.cells().get(column))
        .filter(cell -> !cell.isEmpty())
        .toList();
  }

  /** The comment lines above the data. */
  public List<String> comments() {
    return layout.sample().rows().stream().takeWhile(Row::comment).map(Row::text).toList();
  }

  /** The column that the user or the header gives to {@code role}, or {@link #ABSENT}. */
  public int find(ColumnRole role) {
    String given = file.options().columns().get(role.name());
    if (given != null) {
      return given.equalsIgnoreCase("none") ? ABSENT : assign(role, given(role, given));
    }
    List<Integer> found = role.columnsIn(headings).stream().filter(this::isFree).toList();
    if (found.size() > 1) {
      throw log.refusal(
          "the %s is ambiguous: it may be %s or %s; choose with --column %1$s=%d"
              .formatted(role.name(), name(found.get(0)), name(found.get(1)), found.get(0) + 1));
    }
    if (found.isEmpty()) {
      return ABSENT;
    }
    boolean spelled =
        ColumnRole.normalize(headings.get(found.get(0))).equals(ColumnRole.normalize(role.name()));
    return spelled ? assign(role, found.get(0)) : guess(role, found.get(0));
  }

  /** Whether the user has said which column has this role, or that none has. */
  public boolean isGiven(ColumnRole role) {
    return file.options().columns().containsKey(role.name());
  }

  /** Gives a column to a role, and says so. */
  public int guess(ColumnRole role, int column) {
    guesses.add(role.name() + " = " + name(column));
    return assign(role, column);
  }

  /** Gives a column to a role for which the format leaves no doubt. */
  public int assign(ColumnRole role, int column) {
    ColumnRole other = taken.put(column, role);
    if (other != null) {
      throw log.refusal(name(column) + " cannot be both " + other.name() + " and " + role.name());
    }
    return column;
  }

  /** Whether the table has this column, and neither a role nor the user has claimed it. */
  public boolean isFree(int column) {
    return column < width
        && !taken.containsKey(column)
        && file.options().columns().values().stream()
            .noneMatch(
                given ->
                    given.equals(String.valueOf(column + 1))
                        || ColumnRole.columnsNamed(headings, given).contains(column));
  }

  /** A column as messages name it. */
  public String name(int column) {
    return column < headings.size() && !headings.get(column).isEmpty()
        ? InputException.quote(headings.get(column))
        : "column " + (column + 1);
  }

  private int given(ColumnRole role, String given) {
    List<Integer> named = ColumnRole.columnsNamed(headings, given);
    int column = given.matches("\\d{1,6}") ? Integer.parseInt(given) - 1 : ABSENT;
    if (column >= 0 && column < width) {
      return column;
    }
    if (named.size() != 1) {
      throw log.refusal(
          "it has %s column %s for the %s; --column LAYER.%3$s=COLUMN holds for one layer's file alone"
              .formatted(
                  named.isEmpty() ? "no" : "more than one",
                  InputException.quote(given),
                  role.name()));
    }
    return named.get(0);
  }

  /** A reader for the numbers in these columns. */
  public NumberParser numberParser(int... columns) {
    NumberParser numbers =
        new NumberParser(file.options().decimal(), delimiter() == Delimiter.SEMICOLON, log);
    Arrays.stream(columns).forEach(column -> numbers.detectDecimalMark(sample(column)));
    return numbers;
  }

  /** The line on which the current row starts. */
  public long line() {
    return line;
  }

  /**
   * Gives each row of data to {@code action}, which throws an {@link InputException} at a bad one.
   */
  public void forEachRow(Consumer<Cells> action) {
    noteColumns();
    LineReader lines = file.lines();
    CommentLines comments = new CommentLines(file, layout, width);
    Row header = layout.header();
    byte[] headerBytes = header == null ? null : header.text().getBytes(UTF_8);
    long lastAbove = layout.lastLineAboveData();
    Runnable row =
        () -> {
          checkWidth();
          action.accept(cells);
        };
    while (lines.next()) {
      line = lines.number();
      if (comments.isComment(lines)) {
        continue;
      }
      if (line > lastAbove && headerBytes != null && repeats(lines, headerBytes)) {
        log.count("repeated headers skipped", 1);
        continue;
      }
      cells.split(lines);
      if (line > lastAbove && cells.size() > 0 && !isEndMark()) {
        log.readRow(line, row);
      }
    }
  }

  private void checkWidth() {
    if (width == 0) {
      throw log.refusal(line, "the first row is too far down for the table's shape to be found");
    }
    if (cells.size() > width) {
      throw new InputException(
          "it has %d cells where the table has %d; a cell that holds a %s needs quotes"
              .formatted(cells.size(), width, delimiter().word()));
    }
  }

  /** Old Windows programs end a file with Control-Z. */
  private boolean isEndMark() {
    return cells.size() == 1 && cells.text(0).equals("\032");
  }

  private static boolean repeats(LineReader lines, byte[] header) {
    int from = lines.from() + (lines.startsWithByteOrderMark() ? 3 : 0);
    return lines.to() - from == header.length
        && Arrays.equals(lines.bytes(), from, lines.to(), header, 0, header.length);
  }

  private void noteColumns() {
    if (!guesses.isEmpty()) {
      if (layout.header() == null && file.options().header() == null) {
        log.guess("no header", "--header");
      }
      log.guess(String.join(", ", guesses), "--column");
    }
    List<String> ignored =
        IntStream.range(0, width)
            .filter(column -> !taken.containsKey(column) && !sample(column).isEmpty())
            .mapToObj(this::name)
            .limit(9)
            .toList();
    if (!ignored.isEmpty()) {
      String more = ignored.size() > 8 ? " and more" : "";
      log.guess(
          "not used: " + ignored.stream().limit(8).collect(Collectors.joining(", ")) + more,
          "--column");
    }
  }
}
