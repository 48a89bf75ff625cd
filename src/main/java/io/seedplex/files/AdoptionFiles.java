package io.seedplex.files;

import static io.seedplex.files.table.Table.ABSENT;
import static io.seedplex.model.InputException.quote;

import io.seedplex.files.table.Cells;
import io.seedplex.files.table.Table;
import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.MissingValues;
import io.seedplex.files.text.TextFile;
import io.seedplex.files.text.TimeParser;
import io.seedplex.graph.AdoptionBuffer;
import io.seedplex.graph.Adoptions;
import io.seedplex.graph.Layer;
import io.seedplex.model.InputException;
import io.seedplex.model.Limits;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The reader of adoption tables, which have a row for each time that somebody adopted an item, such
 * as a product or a link. It collects all the tables of one run into one {@link Adoptions}.
 */
final class AdoptionFiles {
  private final Map<String, Layer> layers;
  private final long maxRows;
  private Adoptions adoptions = Adoptions.NONE;
  private long earlierRows;

  /**
   * {@code layers} holds the layers by name, and {@code maxRows} limits the total number of rows in
   * all tables.
   */
  AdoptionFiles(Map<String, Layer> layers, long maxRows) {
    this.layers = layers;
    this.maxRows = maxRows;
  }

  Adoptions adoptions() {
    return adoptions;
  }

  /**
   * Reads one table. {@code layer}, if given, is the layer of the ids in rows that name no layer.
   */
  FileReport read(TextFile file, @Nullable String layer) {
    FileLog log = file.log();
    Table table =
        new Table(
            file,
            cells -> AdoptionColumns.isHeader(cells, file.options()),
            ReadRequest.ADOPTIONS_PREFIX);
    AdoptionBuffer buffer = new AdoptionBuffer();
    if (table.width() == 0) {
      // The table's first lines hold no data. Reading the rest refuses the file if a later line
      // does, so that no row is silently lost.
      table.forEachRow(cells -> {});
    } else {
      new RowReader(file, table, layer == null ? layerOfAnyId() : layer, buffer).readAll();
    }
    log.refuseIfBadRows();
    Adoptions before = adoptions;
    adoptions = buffer.addTo(before);
    earlierRows += buffer.size();
    if (buffer.size() == 0) {
      log.note("it has no rows");
    }
    log.count(
        "repeated adoptions of an item by one id, earliest kept",
        (long) before.size() + buffer.size() - adoptions.size());
    MissingValues.WORDS.stream()
        .filter(word -> adoptions.numberOf(word) >= 0 && before.numberOf(word) < 0)
        .forEach(word -> log.note("the item " + quote(word) + " looks like a missing value"));
    return FileReport.of(file, "adoptions", buffer.size());
  }

  /**
   * Returns the layer to assume for a table that names no layers. If all layers share one id space,
   * an id means the same person in each of them, so any layer will do. Otherwise it returns null.
   */
  private @Nullable String layerOfAnyId() {
    long spaces =
        layers.values().stream().map(each -> each.definition().idSpace()).distinct().count();
    return spaces == 1 ? Collections.min(layers.keySet()) : null;
  }

  /**
   * The reader of one table's rows. A row that has the same layer as the row before it is read
   * without creating any object.
   */
  private final class RowReader {
    private final FileLog log;
    private final Table table;
    private final @Nullable String defaultLayer;
    private final AdoptionBuffer buffer;
    private final AdoptionColumns columns;
    private final TimeParser times;
    private final UnknownIdCheck unknownLayers;

    /** The bytes of the previous row's layer cell; null before the first row. */
    private byte @Nullable [] layerCell;

    RowReader(TextFile file, Table table, @Nullable String defaultLayer, AdoptionBuffer buffer) {
      this.table = table;
      this.defaultLayer = defaultLayer;
      this.buffer = buffer;
      log = file.log();
      columns = new AdoptionColumns(table, layers, defaultLayer == null, log);
      times = table.timeParser(columns.time);
      unknownLayers = new UnknownIdCheck(layers, log);
    }

    void readAll() {
      if (defaultLayer == null && columns.layer == ABSENT) {
        throw log.refusal(
            "the layer of its ids is ambiguous; add a layer column, give --adoptions LAYER=FILE, or give --id-space NAME if equal ids are one person");
      }
      String problem = times.whyUnreliable(table.sample(columns.time));
      if (problem != null) {
        throw log.refusal("the time " + problem);
      }

      table.forEachRow(this::readRow);
      unknownLayers.report();
    }

    private void readRow(Cells cells) {
      cells.checkId("id", columns.id);
      cells.checkId("item", columns.item);
      if (cells.isEmpty(columns.time)) {
        throw new InputException("time is empty");
      }
      byte[] row = cells.bytes();
      long time = times.millis(row, cells.from(columns.time), cells.to(columns.time));
      selectLayer(cells);
      if (earlierRows + buffer.size() == maxRows) {
        throw log.refusal(
            "the adoptions have more than the limit of " + FileLog.formatCount(maxRows) + " rows");
      }
      buffer.add(
          buffer.adopter(row, cells.from(columns.id), cells.to(columns.id)),
          buffer.item(row, cells.from(columns.item), cells.to(columns.item)),
          time);
    }

    private void selectLayer(Cells cells) {
      int cell = columns.layer;
      boolean empty = cells.isEmpty(cell);
      if (layerCell != null && (empty ? layerCell.length == 0 : cells.holds(cell, layerCell))) {
        return;
      }
      String layer = empty && defaultLayer != null ? defaultLayer : cells.text(cell);
      buffer.setLayer(Limits.name("layer", layer));
      unknownLayers.checkLayer(layer);
      layerCell =
          empty ? new byte[0] : Arrays.copyOfRange(cells.bytes(), cells.from(cell), cells.to(cell));
    }
  }
}
