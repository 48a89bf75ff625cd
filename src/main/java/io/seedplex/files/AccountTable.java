package io.seedplex.files;

import static io.seedplex.files.table.Table.ABSENT;

import io.seedplex.files.table.ColumnRole;
import io.seedplex.files.table.Table;
import io.seedplex.files.text.NumberParser;
import io.seedplex.files.text.TextFile;
import io.seedplex.model.AccountId;
import io.seedplex.model.Attributes;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table of thresholds, costs and tags, with a row for each id. */
final class AccountTable {
  private static final ColumnRole ID =
      ColumnRole.of("id", "account accountid user userid username node nodeid handle screenname");
  private static final ColumnRole NAME = ColumnRole.of("id", "name label");
  private static final ColumnRole LAYER = ColumnRole.of("layer", "layername network platform");
  private static final ColumnRole PLAINLY_LAYER = ColumnRole.of("layer", "layername");
  private static final ColumnRole THRESHOLD = ColumnRole.of("threshold", "thresholds theta");
  private static final ColumnRole COST = ColumnRole.of("cost", "costs price fee");
  private static final ColumnRole TAGS = ColumnRole.of("tags", "tag labels segments segment");

  private final TextFile file;
  private final Set<String> layers;
  private final Table table;
  private int id;
  private int threshold;
  private int cost;
  private int tags;
  private long rows;

  AccountTable(TextFile file, Set<String> layers) {
    this.layers = layers;
    this.file = file;
    table = new Table(file, this::isHeader);
  }

  private boolean isHeader(List<String> cells) {
    return Stream.of(ID, NAME, LAYER, THRESHOLD, COST, TAGS)
            .filter(role -> role.isIn(cells, file.options()))
            .count()
        > 1;
  }

  /**
   * Reads the attributes, and returns the number of rows.
   *
   * @param layer the layer of the ids, unless a column says; null if one must
   */
  long read(@Nullable String layer, BiConsumer<AccountId, Attributes> attributes) {
    int layerColumn = table.find(layer == null || namesLayers() ? LAYER : PLAINLY_LAYER);
    if (table.width() > 0) {
      findColumns();
      if (layer == null && layerColumn == ABSENT) {
        throw file.log()
            .refusal(
                "the layer of its ids is ambiguous; add a layer column, or give --accounts LAYER=FILE");
      }
    }
    NumberParser numbers = table.numbers(threshold, cost);
    table.forEachRow(
        cells -> {
          String own =
              cells.isEmpty(layerColumn) && layer != null ? layer : cells.text(layerColumn);
          attributes.accept(
              new AccountId(own, cells.text(id)),
              new Attributes(
                  cells.isEmpty(threshold)
                      ? null
                      : numbers.amount("threshold", cells.text(threshold)),
                  cells.isEmpty(cost) ? null : numbers.amount("cost", cells.text(cost)),
                  tags(cells.text(tags))));
          rows++;
        });
    return rows;
  }

  /** A column headed "platform" may as well say which phone a person has. */
  private boolean namesLayers() {
    return LAYER.among(table.headings()).stream()
        .flatMap(column -> table.sample(column).stream())
        .anyMatch(cell -> !LayerNames.like(cell, layers).isEmpty());
  }

  /** The cell that reads back as exactly these tags. */
  static String cell(List<String> tags) {
    boolean plain =
        tags.stream()
            .allMatch(tag -> tag.equals(tag.strip()) && !tag.contains(",") && !tag.contains(";"));
    return plain ? String.join("|", tags) : "|" + String.join("|", tags) + "|";
  }

  private List<String> tags(String cell) {
    Stream<String> split = Arrays.stream(cell.split("\\|"));
    // A bar at each end keeps the spaces around tags.
    boolean exact = cell.startsWith("|") && cell.endsWith("|");
    if (!cell.contains("|") && (cell.contains(",") || cell.contains(";"))) {
      file.log().count("tags with a comma or semicolon, kept whole since only | separates tags", 1);
    }
    return (exact ? split : split.map(String::strip)).filter(tag -> !tag.isEmpty()).toList();
  }

  private void findColumns() {
    id = table.find(ID);
    threshold = table.find(THRESHOLD);
    cost = table.find(COST);
    tags = table.find(TAGS);
    id = id == ABSENT ? table.find(NAME) : id;
    if (id == ABSENT) {
      id =
          table.guess(
              ID,
              IntStream.range(0, table.width())
                  .filter(table::isFree)
                  .findFirst()
                  .orElseThrow(() -> file.log().refusal("it has no id column")));
    }
    if (threshold == ABSENT && cost == ABSENT && tags == ABSENT) {
      findByPlace();
    }
  }

  private void findByPlace() {
    boolean numbers = table.width() > 2 && holdsNumbers(1) && holdsNumbers(2);
    if (table.headings().isEmpty() && id == 0 && numbers) {
      threshold = table.guess(THRESHOLD, 1);
      cost = table.guess(COST, 2);
      tags = table.width() > 3 ? table.guess(TAGS, 3) : ABSENT;
    } else if (table.headings().isEmpty() && id == 0 && table.width() == 2 && !holdsNumbers(1)) {
      tags = table.guess(TAGS, 1);
    } else {
      throw file.log()
          .refusal(
              "its columns are ambiguous; add a header with id and any of threshold, cost and tags, or give --column cost=2 or the like");
    }
  }

  private boolean holdsNumbers(int column) {
    List<String> cells = table.sample(column);
    return 2 * cells.stream().filter(NumberParser::isNumber).count() >= cells.size();
  }
}
