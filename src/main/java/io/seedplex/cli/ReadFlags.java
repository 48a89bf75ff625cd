package io.seedplex.cli;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.events.Json;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that overrule a guess about a file. Each holds for every file. */
final class ReadFlags {
  @Option(
      names = "--repeats",
      paramLabel = "RULE",
      description = "A pair that appears again: last (default) or add.")
  @Nullable String repeats;

  @Option(
      names = "--column",
      paramLabel = "[LAYER.]ROLE=COLUMN",
      hideParamSyntax = true,
      split = ",",
      description = "A column's name or number, or none; as in source=fan,weight=4,time=none.")
  Map<String, String> columns = new LinkedHashMap<>();

  @Option(
      names = "--format",
      paramLabel = "FORMAT",
      description = "table, gml, graphml, pajek, mtx, mpx or muxviz.")
  @Nullable String format;

  @Option(
      names = "--delimiter",
      paramLabel = "NAME",
      description = "tab, comma, semicolon, pipe or space.")
  @Nullable String delimiter;

  @Option(
      names = "--header",
      negatable = true,
      description = "Whether a table's first row is a header or a line of counts, not data.")
  @Nullable Boolean header;

  @Option(names = "--decimal", paramLabel = "MARK", description = "point or comma.")
  @Nullable String decimal;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "Such as UTF-8, Windows-1250 or Shift_JIS.")
  @Nullable String encoding;

  @Option(
      names = "--comments",
      paramLabel = "MARKS",
      description = "The characters that start a comment line, or none.")
  @Nullable String comments;

  @Option(
      names = "--time-unit",
      paramLabel = "UNIT",
      description = "Of times since 1970: s, ms, us or ns.")
  @Nullable String timeUnit;

  @Option(names = "--no-quotes", description = "Read quotes as part of a cell.")
  boolean noQuotes;

  @Option(names = "--no-labels", description = "Use the nodes' own ids, though they have labels.")
  boolean noLabels;

  @Option(
      names = "--skip-bad-rows",
      description = "Count and leave out bad rows, instead of refusing the file.")
  boolean skipBadRows;

  /** The flags as the fields that a manifest has for them. */
  ObjectNode json() {
    ObjectNode json = Json.MAPPER.createObjectNode();
    json.put("repeats", repeats).put("format", format).put("delimiter", delimiter);
    json.put("header", header).put("decimal", decimal).put("encoding", encoding);
    json.put("comments", comments).put("timeUnit", timeUnit);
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
