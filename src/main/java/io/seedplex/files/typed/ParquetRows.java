package io.seedplex.files.typed;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.TypedCell;
import io.seedplex.files.text.TypedRows;
import io.seedplex.files.text.UnpackLimit;
import io.seedplex.model.InputException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicLong;
import org.apache.parquet.format.FileMetaData;
import org.apache.parquet.format.RowGroup;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a Parquet file. Such a file is a series of row groups, each of which stores every
 * column separately as a series of compressed pages, and a footer that says where they are.
 * Apache's parquet-column decodes the footer and the pages. That library's own file reader needs
 * Hadoop and loads a whole row group unchecked, so {@link ParquetPages} feeds it one page of each
 * column at a time.
 */
public final class ParquetRows extends TypedRows {
  /** The footer's length and the letters PAR1 end the file. */
  private static final int TAIL_BYTES = 8;

  /**
   * The bytes that each row counts toward the {@link UnpackLimit}. Parquet can store billions of
   * equal rows in a few bytes even without compression, so the sizes of its pages do not reveal
   * such a decompression bomb.
   */
  private static final int ROW_BYTES = 8;

  private final FileChannel file;
  private final UnpackLimit limit;
  private final FileLog log;
  private final List<ParquetColumn> columns;
  private final Iterator<RowGroup> groups;
  private final BitSet needed = new BitSet();
  private long leftInGroup;
  private long number;

  private ParquetRows(FileChannel file, UnpackLimit limit, FileLog log) throws IOException {
    this.file = file;
    this.limit = limit;
    this.log = log;
    FileMetaData footer = readFooter(file, limit);
    columns = ParquetSchema.columns(footer.getSchema());
    groups = footer.getRow_groups().iterator();
    needed.set(0, columns.size());
    log.note("Parquet");
    log.countInRows();
  }

  public static TypedRows open(Path path, UnpackLimit limit, FileLog log) throws IOException {
    FileChannel file = FileChannel.open(path);
    try {
      return new ParquetRows(file, limit, log);
    } catch (IOException | RuntimeException | OutOfMemoryError | LinkageError e) {
      file.close();
      if (e instanceof LinkageError missingLibrary) {
        throw missingLibrary;
      }
      throw explain(e, log);
    }
  }

  private static FileMetaData readFooter(FileChannel file, UnpackLimit limit) throws IOException {
    long end = file.size() - TAIL_BYTES;
    ByteBuffer tail = ByteBuffer.wrap(ParquetPages.streamAt(file, end).readNBytes(TAIL_BYTES));
    int length = tail.order(ByteOrder.LITTLE_ENDIAN).getInt();
    if (!UTF_8.decode(tail).toString().equals("PAR1") || length <= 0 || length > end) {
      throw new IOException("it has no footer");
    }
    if (length > Runtime.getRuntime().maxMemory() / 32) {
      throw new InputException(
          "its footer is too large for the heap; write fewer row groups, or raise -Xmx");
    }
    limit.addPacked(length);
    return Util.readFileMetaData(ParquetPages.streamAt(file, end - length), length);
  }

  /**
   * Turns a failure of the Parquet library into an error for the user. The library allocates arrays
   * by counts that it reads from the file. A damaged count can thus ask for more than the heap at
   * once, which fails without harm to anything else.
   */
  private static RuntimeException explain(Throwable failure, FileLog log) {
    if (failure instanceof InputException || failure instanceof CancellationException) {
      return (RuntimeException) failure;
    }
    if (Thread.currentThread().isInterrupted()) {
      return new CancellationException();
    }
    InputException refusal =
        log.refusal(
            failure instanceof OutOfMemoryError
                ? "its Parquet data is damaged, or too large for the heap"
                : "its Parquet data is damaged or cut short");
    refusal.addSuppressed(failure);
    return refusal;
  }

  @Override
  public List<String> headings() {
    return columns.stream().map(ParquetColumn::name).toList();
  }

  @Override
  public void readOnly(BitSet wanted) {
    needed.and(wanted);
  }

  @Override
  protected @Nullable TypedRow read() {
    try {
      while (leftInGroup <= 0) {
        if (!groups.hasNext()) {
          return null;
        }
        startGroup(groups.next());
      }
      leftInGroup--;
      TypedCell[] cells = new TypedCell[columns.size()];
      Arrays.fill(cells, TypedCell.EMPTY);
      long characters = 0;
      for (int column = needed.nextSetBit(0); column >= 0; column = needed.nextSetBit(column + 1)) {
        cells[column] = columns.get(column).next();
        characters += cells[column].text().length();
      }
      limit.addUnpacked(ROW_BYTES + characters / 16);
      return new TypedRow(++number, Arrays.asList(cells));
    } catch (RuntimeException | OutOfMemoryError e) {
      throw explain(e, log);
    }
  }

  private void startGroup(RowGroup group) {
    leftInGroup = group.getNum_rows();
    AtomicLong heapLeft = new AtomicLong(Runtime.getRuntime().maxMemory() / 3);
    for (int column = 0; column < columns.size() && leftInGroup > 0; column++) {
      if (needed.get(column)) {
        columns
            .get(column)
            .start(new ParquetPages(file, group.getColumns().get(column), heapLeft, limit, log));
      }
    }
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
