package io.seedplex.files.text;

import static io.seedplex.model.InputException.quote;

import com.fasterxml.jackson.databind.JsonNode;
import io.seedplex.events.JsonFields;
import io.seedplex.model.InputException;
import io.seedplex.model.Keyword;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The options for reading one file, as given by a manifest or by command-line flags. An option that
 * is null is detected from the file.
 *
 * @param header whether the first row is a header or states the numbers of nodes and edges, and so
 *     is not data
 * @param comments the characters that start a comment line
 * @param quotes whether double quotes enclose a cell, and are not part of it
 * @param columns maps a role such as {@code source} to a column's name, its number from 1, or
 *     {@code none}
 * @param sheets the names of the sheets that may be read from a workbook; empty for any
 * @param labels whether the nodes' labels may serve as their ids
 */
public record ReadOptions(
    @Nullable Format format,
    @Nullable Charset encoding,
    @Nullable Delimiter delimiter,
    @Nullable Decimal decimal,
    @Nullable Boolean header,
    @Nullable String comments,
    boolean quotes,
    Map<String, String> columns,
    @Nullable EpochUnit timeUnit,
    @Nullable DateOrder dateOrder,
    List<String> sheets,
    @Nullable Repeats repeats,
    boolean labels,
    boolean skipBadRows) {
  public static final ReadOptions NONE =
      new ReadOptions(
          null, null, null, null, null, null, true, Map.of(), null, null, List.of(), null, true,
          false);

  // What the columns of each kind of table can hold, called their roles. Exports write the columns
  // in this order.
  public static final List<String> EDGE_ROLES =
      List.of("source", "target", "weight", "time", "layer", "type");
  public static final List<String> ACCOUNT_ROLES = List.of("id", "threshold", "cost", "tags");
  public static final List<String> OVERLAP_ROLES = List.of("layer_a", "id_a", "layer_b", "id_b");
  public static final List<String> ADOPTION_ROLES = List.of("id", "item", "time", "layer");
  public static final List<String> ROLES =
      Stream.of(EDGE_ROLES, ACCOUNT_ROLES, OVERLAP_ROLES, ADOPTION_ROLES)
          .flatMap(List::stream)
          .distinct()
          .toList();

  /** The formats of graph files. */
  public enum Format implements Keyword {
    TABLE,
    MUXVIZ,
    MTX,
    GML,
    GRAPHML,
    PAJEK,
    MPX,
    GEXF,
    SIF,
    NODELINK
  }

  /** The character between cells. {@code SPACE} stands for any run of spaces and tabs. */
  public enum Delimiter implements Keyword {
    TAB('\t'),
    SEMICOLON(';'),
    COMMA(','),
    PIPE('|'),
    SPACE(' ');

    private final char character;

    Delimiter(char character) {
      this.character = character;
    }

    public char character() {
      return character;
    }
  }

  /** The character before a number's fraction. */
  public enum Decimal implements Keyword {
    POINT,
    COMMA
  }

  /** The unit of a time that is written as a number since 1970. */
  public enum EpochUnit implements Keyword {
    S,
    MS,
    US,
    NS
  }

  /** The order of the day, the month and the year in a date that is three numbers. */
  public enum DateOrder implements Keyword {
    DMY("day/month/year"),
    MDY("month/day/year"),
    YMD("year/month/day");

    private final String description;

    DateOrder(String description) {
      this.description = description;
    }

    String description() {
      return description;
    }
  }

  /**
   * What happens when a pair of accounts appears again: its last weight is kept, or its weights are
   * added.
   */
  public enum Repeats implements Keyword {
    LAST,
    ADD
  }

  /** Returns these options, overridden by any that {@code fields} holds. */
  public ReadOptions with(JsonFields fields) {
    return new ReadOptions(
        or(fields.optional("format", JsonFields.keyword(Format.class)), format),
        or(fields.optional("encoding", ReadOptions::charset), encoding),
        or(fields.optional("delimiter", ReadOptions::delimiter), delimiter),
        or(fields.optional("decimal", JsonFields.keyword(Decimal.class)), decimal),
        or(fields.optional("header", JsonFields::flag), header),
        or(fields.optional("comments", ReadOptions::comments), comments),
        fields.orElse("quotes", JsonFields::flag, quotes),
        fields.orElse("columns", this::withColumns, columns),
        or(fields.optional("timeUnit", JsonFields.keyword(EpochUnit.class)), timeUnit),
        or(fields.optional("dateOrder", JsonFields.keyword(DateOrder.class)), dateOrder),
        fields.orElse("sheet", ReadOptions::sheets, sheets),
        or(fields.optional("repeats", JsonFields.keyword(Repeats.class)), repeats),
        fields.orElse("labels", JsonFields::flag, labels),
        fields.orElse("skipBadRows", JsonFields::flag, skipBadRows));
  }

  private static <T> @Nullable T or(@Nullable T first, @Nullable T second) {
    return first == null ? second : first;
  }

  private static Charset charset(String name, JsonNode value) {
    String text = JsonFields.text(name, value);
    try {
      return Charset.forName(text);
    } catch (IllegalArgumentException e) {
      throw new InputException(
          name + " must be one such as UTF-8 or Windows-1252, not " + quote(text), e);
    }
  }

  private static List<String> sheets(String name, JsonNode value) {
    return value.isArray()
        ? JsonFields.list(JsonFields::text).apply(name, value)
        : List.of(JsonFields.text(name, value));
  }

  private static Delimiter delimiter(String name, JsonNode value) {
    String text = JsonFields.text(name, value).replace("\\t", "\t");
    return Arrays.stream(Delimiter.values())
        .filter(each -> text.equals(String.valueOf(each.character)))
        .findFirst()
        .orElseGet(() -> Keyword.parse(Delimiter.class, name, text));
  }

  private static String comments(String name, JsonNode value) {
    String text = JsonFields.text(name, value);
    if (!text.matches("(?i)none|\\p{Punct}*")) {
      throw new InputException(name + " must be none or marks such as #%, not " + quote(text));
    }
    return text.equalsIgnoreCase("none") ? "" : text;
  }

  private Map<String, String> withColumns(String name, JsonNode value) {
    JsonFields fields = new JsonFields(value, name);
    Map<String, String> merged = new HashMap<>(columns);
    for (String role : ROLES) {
      String column = fields.optional(role, JsonFields::text);
      if (column != null) {
        merged.put(role, column);
      }
    }
    fields.refuseOthers();
    return Map.copyOf(merged);
  }
}
