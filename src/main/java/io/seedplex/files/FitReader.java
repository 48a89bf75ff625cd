package io.seedplex.files;

import static io.seedplex.model.InputException.quote;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.seedplex.events.Json;
import io.seedplex.files.table.Cells;
import io.seedplex.files.table.ColumnRole;
import io.seedplex.files.table.Table;
import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.NumberParser;
import io.seedplex.files.text.ReadOptions;
import io.seedplex.files.text.TextFile;
import io.seedplex.graph.EdgeChanges;
import io.seedplex.graph.EdgeOp;
import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.Fit;
import io.seedplex.graph.LayerFit;
import io.seedplex.model.AccountId;
import io.seedplex.model.Ageing;
import io.seedplex.model.FitReport;
import io.seedplex.model.InputException;
import io.seedplex.model.Limits;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The reader of a fit that an export wrote. No flag applies to its files, and no bad row is ever
 * skipped, because part of a fit would pass for the whole.
 */
final class FitReader {
  private final List<FileReport> reports;
  private final LongConsumer progress;
  private final NumberParser numbers =
      new NumberParser(ReadOptions.Decimal.POINT, false, new FileLog("", false));
  private long rows;

  /** Each table adds to {@code reports}, and {@code progress} is told of the bytes read. */
  FitReader(List<FileReport> reports, LongConsumer progress) {
    this.reports = reports;
    this.progress = progress;
  }

  Fit read(FitFiles files) {
    FitReport report = readReport(files.report());
    Map<String, EdgeTable> tables = new TreeMap<>();
    for (FitFiles.LayerFiles layer : files.layers()) {
      if (LayerFit.Header.of(report, layer.layer()) == null) {
        throw new InputException(files.report() + ": it has no layer " + quote(layer.layer()));
      }
      EdgeChanges table = new EdgeChanges();
      readTable(layer.strengths(), FitFiles.STRENGTHS_HEADER, cells -> addStrength(cells, table));
      readTable(layer.factors(), FitFiles.FACTORS_HEADER, cells -> addFactors(cells, table));
      tables.put(layer.layer(), table.applyTo(EdgeTable.EMPTY, Ageing.NONE));
    }
    EdgeChanges unprompted = new EdgeChanges();
    readTable(
        files.unprompted(),
        FitFiles.UNPROMPTED_HEADER,
        cells ->
            Fit.setUnprompted(
                unprompted, new AccountId(cells.text(0), cells.text(1)), chance("chance", cells)));
    return new Fit(report, tables, unprompted.applyTo(EdgeTable.EMPTY, Ageing.NONE));
  }

  private void addStrength(Cells cells, EdgeChanges table) {
    cells.checkId("source", 0);
    cells.checkId("target", 1);
    int source = table.number(cells.bytes(), cells.from(0), cells.to(0));
    int target = table.number(cells.bytes(), cells.from(1), cells.to(1));
    table.edge(EdgeOp.SET, source, target, chance("strength", cells), 0);
  }

  private void addFactors(Cells cells, EdgeChanges table) {
    String id = Limits.id("id", cells.text(0));
    if (!cells.isEmpty(1)) {
      table.edge(EdgeOp.SET, id, LayerFit.ANYONE, numbers.parse("sway", cells.text(1)), 0);
    }
    if (!cells.isEmpty(2)) {
      table.edge(EdgeOp.SET, LayerFit.ANYONE, id, numbers.parse("heed", cells.text(2)), 0);
    }
  }

  /** Parses a row's third cell, which must be from 0 to 1. */
  private double chance(String what, Cells cells) {
    double chance =
        cells.isEmpty(2) ? -1 : numbers.parse(what, cells.bytes(), cells.from(2), cells.to(2));
    if (chance < 0 || chance > 1) {
      throw new InputException(what + " must be from 0 to 1, not " + quote(cells.text(2)));
    }
    return chance;
  }

  private void readTable(Path path, List<String> header, Consumer<Cells> row) {
    FileLog log = new FileLog(path.toString(), false);
    reports.add(
        TextFile.read(path, ReadOptions.NONE, log, progress, file -> readRows(file, header, row)));
  }

  private FileReport readRows(TextFile file, List<String> header, Consumer<Cells> row) {
    Table table = new Table(file, header::equals);
    if (!table.headings().equals(header)) {
      throw file.log().refusal("this table of a fit needs the header " + String.join(", ", header));
    }
    header.forEach(name -> table.assign(ColumnRole.of(name, name), header.indexOf(name)));
    rows = 0;
    table.forEachRow(
        cells -> {
          try {
            row.accept(cells);
          } catch (InputException e) {
            throw file.log().refusal(table.line(), String.valueOf(e.getMessage()));
          }
          rows++;
        });
    return FileReport.of(file, "fit", rows);
  }

  private static FitReport readReport(Path path) {
    JsonNode json = TextFile.readJson(path);
    try {
      checkComplete(json, FitReport.class);
      FitReport report = Json.MAPPER.treeToValue(json, FitReport.class);
      report.layers().forEach(FitReader::checkParameters);
      return report;
    } catch (InputException | JsonProcessingException e) {
      String cause =
          e instanceof JsonProcessingException bad ? bad.getOriginalMessage() : e.getMessage();
      throw new InputException(path + ": it is not the report of a fit: " + cause, e);
    }
  }

  /**
   * Refuses JSON that lacks an object which {@code type} needs. Jackson would fill in null, which
   * would fail much later and name no file.
   */
  private static void checkComplete(JsonNode json, Class<?> type) {
    if (!type.isRecord() || type.getNestHost() != FitReport.class) {
      return;
    }
    for (RecordComponent field : type.getRecordComponents()) {
      JsonNode value = json.path(field.getName());
      if (!json.hasNonNull(field.getName())) {
        if (!field.getType().isPrimitive()
            && !field.getAnnotatedType().isAnnotationPresent(Nullable.class)) {
          throw new InputException("the field " + field.getName() + " is missing");
        }
      } else if (value.isArray() && field.getGenericType() instanceof ParameterizedType list) {
        value.forEach(each -> checkComplete(each, (Class<?>) list.getActualTypeArguments()[0]));
      } else {
        checkComplete(value, field.getType());
      }
    }
  }

  /** Checks the parts of a report from which strengths are worked out. */
  private static void checkParameters(FitReport.Layer layer) {
    if (!layer.model().equals("IC") && !layer.model().equals("LT")) {
      throw new InputException("a model must be IC or LT, not " + quote(layer.model()));
    }
    Limits.amount("rate", layer.prior().rate());
    for (Double factor : layer.prior().weightFactors().values()) {
      Limits.amount("a weight's factor", factor == null ? Double.NaN : factor);
    }
  }
}
