package io.seedplex.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.events.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The flags that say how to read files, in place of what would be guessed. Each applies to every
 * file of the run.
 */
final class ReadFlags {
  @Option(
      names = "--repeats",
      paramLabel = "RULE",
      description =
          "If a pair appears again, keep the last weight (default) or add them: last or add.")
  @Nullable String repeats;

  @Option(
      names = "--column",
      paramLabel = "[LAYER.]ROLE=COLUMN",
      hideParamSyntax = true,
      split = ",",
      description =
          "Pick columns by name or number, as in source=fan,weight=4,time=none. For adoption tables, write adoptions.id=buyer.")
  Map<String, String> columns = new LinkedHashMap<>();

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description =
          "The format of graph files: table, gml, graphml, gexf, nodelink, sif, pajek, mtx, mpx or muxviz.")
  @Nullable String format;

  @Option(
      names = "--delimiter",
      paramLabel = "NAME",
      description = "What separates cells: tab, comma, semicolon, pipe or space.")
  @Nullable String delimiter;

  @Option(
      names = "--header",
      negatable = true,
      description = "Whether a table's first row is a header or a line of counts, not data.")
  @Nullable Boolean header;

  @Option(
      names = "--decimal",
      paramLabel = "MARK",
      description = "The decimal mark: point or comma.")
  @Nullable String decimal;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "The text encoding, such as UTF-8, Windows-1250 or Shift_JIS.")
  @Nullable String encoding;

  @Option(
      names = "--comments",
      paramLabel = "MARKS",
      description = "The characters that start a comment line, or none.")
  @Nullable String comments;

  @Option(
      names = "--time-unit",
      paramLabel = "UNIT",
      description = "The unit of times that count from 1970: s, ms, us or ns.")
  @Nullable String timeUnit;

  @Option(
      names = "--date-order",
      paramLabel = "ORDER",
      description = "The order in dates such as 01/03/2027: dmy, mdy or ymd.")
  @Nullable String dateOrder;

  @Option(
      names = "--sheet",
      paramLabel = "NAME",
      description = "The sheet to read from a workbook. Repeat it for other workbooks or tables.")
  List<String> sheets = new ArrayList<>();

  @Option(names = "--no-quotes", description = "Read quotes as part of a cell.")
  boolean noQuotes;

  @Option(names = "--no-labels", description = "Use the nodes' ids even if they have labels.")
  boolean noLabels;

  @Option(
      names = "--skip-bad-rows",
      description = "Count and leave out bad rows, instead of refusing the file.")
  boolean skipBadRows;

  /** The flags as JSON, with the field names that a manifest uses for them. */
  ObjectNode json() {
    ObjectNode json = Json.MAPPER.createObjectNode();
    json.put("repeats", repeats).put("format", format).put("delimiter", delimiter);
    json.put("header", header).put("decimal", decimal).put("encoding", encoding);
    json.put("comments", comments).put("timeUnit", timeUnit).put("dateOrder", dateOrder);
    sheets.forEach(sheet -> json.withArrayProperty("sheet").add(sheet));
    columns.forEach((role, column) -> json.withObjectProperty("columns").put(role, column));
    if (noQuotes) {
      json.put("quotes", false);
    }
    if (noLabels) {
      json.put("labels", false);
    }
    if (skipBadRows) {
      json.put("skipBadRows", true);
    }
    return json;
  }
}
