package io.seedplex.files.typed;

import static java.util.Objects.requireNonNull;

import io.seedplex.files.text.LineReader;
import io.seedplex.files.text.TypedCell;
import io.seedplex.model.InputException;
import java.util.ArrayList;
import java.util.List;
import org.apache.parquet.VersionParser.ParsedVersion;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReaderImpl;
import org.jspecify.annotations.Nullable;

/**
 * The reader of one column of a Parquet file. Each stored value has two levels. Its definition
 * level is below the column's highest if the value is null, and its repetition level is above 0 if
 * it continues the list of the value before it.
 */
final class ParquetColumn {
  /**
   * The writer's name to give the Parquet library. Without one, the library works around a bug that
   * its own writer had in 2015.
   */
  private static final ParsedVersion WRITER = new ParsedVersion("other", null, null);

  private final String name;
  private final ColumnDescriptor descriptor;
  private final ParquetValues values;
  private @Nullable ParquetPages pages;
  private @Nullable ColumnReader reader;
  private long valuesLeft;

  ParquetColumn(String name, ColumnDescriptor descriptor, ParquetValues values) {
    this.name = name;
    this.descriptor = descriptor;
    this.values = values;
  }

  String name() {
    return name;
  }

  /** Moves to the column's pages in the next row group. */
  void start(ParquetPages groupPages) {
    pages = groupPages;
    valuesLeft = groupPages.getTotalValueCount();
    reader = new ColumnReaderImpl(descriptor, groupPages, values, WRITER);
  }

  /** The column's cell in the next row. */
  TypedCell next() {
    ColumnReader column = requireNonNull(reader);
    if (descriptor.getMaxRepetitionLevel() == 0) {
      return nextValue(column);
    }
    List<String> items = new ArrayList<>();
    long size = 0;
    do {
      String item = nextValue(column).text();
      requireNonNull(pages).countListItem();
      size += 1 + item.length();
      if (size > LineReader.MAX_BYTES / 8) {
        throw new InputException(
            "a list in the column "
                + InputException.quote(name)
                + " is longer than the limit of 1 MiB");
      }
      if (!item.isEmpty()) {
        items.add(item);
      }
    } while (valuesLeft > 0 && column.getCurrentRepetitionLevel() > 0);
    return items.isEmpty() ? TypedCell.EMPTY : TypedCell.ofList(items);
  }

  private TypedCell nextValue(ColumnReader column) {
    if (valuesLeft-- <= 0) {
      throw new IllegalStateException("the column has fewer values than its row group has rows");
    }
    TypedCell cell = TypedCell.EMPTY;
    if (column.getCurrentDefinitionLevel() == descriptor.getMaxDefinitionLevel()) {
      column.writeCurrentValueToConverter();
      cell = values.last();
    }
    column.consume();
    return cell;
  }
}
