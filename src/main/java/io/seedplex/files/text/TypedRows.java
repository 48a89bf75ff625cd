package io.seedplex.files.text;

import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a table whose cells have types, as those of Parquet, workbooks and JSON do. Each such
 * format has a subclass. The first rows can be looked at any number of times with {@link #sample},
 * before {@link #next} gives all the rows once.
 */
public abstract class TypedRows implements Closeable {
  private static final int SAMPLE_ROWS = 300;

  /**
   * The sample of first rows ends early once its number of cells plus its number of characters
   * reaches this.
   */
  private static final int SAMPLE_SIZE = 1 << 20;

  private @Nullable List<TypedRow> sample;
  private int replayed;

  /** One row, with the number by which error messages refer to it. */
  public record TypedRow(long number, List<TypedCell> cells) {
    /** The cells' texts, without the empty ones at the end. */
    public List<String> texts() {
      int end = cells.size();
      while (end > 0 && cells.get(end - 1).text().isEmpty()) {
        end--;
      }
      return cells.stream().limit(end).map(TypedCell::text).toList();
    }
  }

  /**
   * The columns' names, or null for a workbook's sheet, where any header is just one of the rows.
   */
  public abstract @Nullable List<String> headings();

  /** Reads the next row from the file, or returns null after the last. */
  protected abstract @Nullable TypedRow read() throws IOException;

  /**
   * Called once before the first row is read. A file of several tables chooses one here, by whether
   * {@code isHeader} accepts one of its first rows.
   */
  protected void chooseTable(Predicate<List<String>> isHeader) throws IOException {}

  /** Says that only {@code columns} are needed, so the others may be left empty in later rows. */
  public void readOnly(BitSet columns) {}

  /**
   * The first rows. {@code isHeader} tells whether a row holds the headings that are looked for.
   */
  public final List<TypedRow> sample(Predicate<List<String>> isHeader) {
    if (sample == null) {
      sample = new ArrayList<>();
      try {
        chooseTable(isHeader);
        long size = 0;
        for (TypedRow row;
            sample.size() < SAMPLE_ROWS && size < SAMPLE_SIZE && (row = read()) != null; ) {
          sample.add(row);
          size += row.cells().stream().mapToLong(cell -> 1L + cell.text().length()).sum();
        }
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    return sample;
  }

  /** Returns the next row, starting with those of the sample, or null after the last. */
  public final @Nullable TypedRow next() {
    if (sample != null && replayed < sample.size()) {
      return sample.get(replayed++);
    }
    try {
      return read();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
