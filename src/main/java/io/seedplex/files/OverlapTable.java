package io.seedplex.files;

import static io.seedplex.files.table.Table.ABSENT;
import static java.util.Objects.requireNonNull;

import io.seedplex.files.table.Cells;
import io.seedplex.files.table.ColumnRole;
import io.seedplex.files.table.Table;
import io.seedplex.files.text.MissingValues;
import io.seedplex.files.text.NumberParser;
import io.seedplex.files.text.TextFile;
import io.seedplex.graph.Layer;
import io.seedplex.graph.SortedIds;
import io.seedplex.model.AccountId;
import io.seedplex.model.InputException;
import io.seedplex.model.Limits;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table of links. Either each row names two layers and two ids, or each column is a layer and
 * each row a person.
 */
final class OverlapTable {
  private static final List<ColumnRole> ROLES =
      List.of(
          side("layer_a", "layer network platform", "a 1 source from left"),
          side("id_a", "id account user node", "a 1 source from left"),
          side("layer_b", "layer network platform", "b 2 target to right"),
          side("id_b", "id account user node", "b 2 target to right"));
  private static final Pattern ID_SUFFIX =
      Pattern.compile("(?i)[ _.-]+(id|handle|user|username|name|account)$");

  /** Among so few rows, one that names no account does not stand out. */
  private static final int FEW_ROWS = 3;

  private final TextFile file;
  private final Map<String, Layer> layers;
  private final BiConsumer<AccountId, AccountId> links;
  private long rows;

  /** {@code layers} are in the order of the inputs. */
  OverlapTable(TextFile file, Map<String, Layer> layers, BiConsumer<AccountId, AccountId> links) {
    this.file = file;
    this.layers = layers;
    this.links = links;
  }

  private static ColumnRole side(String name, String nouns, String sides) {
    Set<String> spellings = new HashSet<>();
    for (String noun : nouns.split(" ")) {
      for (String side : sides.split(" ")) {
        spellings.addAll(List.of(noun + side, side + noun));
      }
    }
    return new ColumnRole(name, spellings);
  }

  /** Reads the links, and returns the number of rows. */
  long read() {
    List<String> unknown = unknownHeader();
    Table table = new Table(file, cells -> isHeader(cells) || cells.equals(unknown));
    if (table.headings().equals(unknown)) {
      file.log().guess("the first row names no account, so it is read as a header", "--no-header");
    }
    if (!namesRoles(table.headings()) && namesLayers(table.headings())) {
      readPeople(table, table.headings().stream().map(this::layerOf).toList());
    } else if (table.width() == 2 && layers.size() == 2) {
      readPeople(table, likelyOrder(table));
    } else {
      readPairs(table);
    }
    return rows;
  }

  private boolean isHeader(List<String> cells) {
    return namesRoles(cells) || namesLayers(cells);
  }

  /** The first row of a table of two ids, if it is the only one to name no account. */
  private @Nullable List<String> unknownHeader() {
    Table table = new Table(file.aside(), this::isHeader);
    List<List<String>> rows = table.sample();
    return table.headings().isEmpty()
            && table.width() == 2
            && rows.size() > FEW_ROWS
            && rows.get(0).stream()
                .noneMatch(cell -> isAccount(cell) || NumberParser.isNumber(cell))
            && rows.stream().skip(1).allMatch(row -> row.stream().anyMatch(this::isAccount))
        ? rows.get(0)
        : null;
  }

  private boolean isAccount(String id) {
    return layers.values().stream().anyMatch(layer -> layer.edges().accounts().indexOf(id) >= 0);
  }

  private boolean namesRoles(List<String> cells) {
    return ROLES.stream().filter(role -> role.isIn(cells, file.options())).count() > 1;
  }

  /** A row of pairs has layers too, but in its first and third cells, with an id after each. */
  private boolean namesLayers(List<String> cells) {
    List<Boolean> known = cells.stream().map(cell -> layers.containsKey(layerOf(cell))).toList();
    if (known.size() >= 4 && !known.get(1) && !known.get(3)) {
      return false;
    }
    return Collections.frequency(known, true) >= (cells.size() == 2 ? 1 : 2);
  }

  private String layerOf(String heading) {
    String bare =
        layers.containsKey(heading) ? heading : ID_SUFFIX.matcher(heading).replaceFirst("");
    List<String> like = LayerNames.like(bare, layers.keySet());
    boolean meant = like.size() == 1 && (bare.equalsIgnoreCase(like.get(0)) || !isAccount(heading));
    return meant && !layers.containsKey(bare) ? like.get(0) : bare;
  }

  /** Two columns without names: the order in which more of their ids are accounts. */
  private List<String> likelyOrder(Table table) {
    List<String> names = new ArrayList<>(layers.keySet());
    long straight = known(table, 0, names.get(0)) + known(table, 1, names.get(1));
    long crossed = known(table, 0, names.get(1)) + known(table, 1, names.get(0));
    if (crossed == straight) {
      throw ambiguous("which column is which layer is ambiguous");
    }
    if (crossed > straight) {
      Collections.reverse(names);
    }
    return names;
  }

  private long known(Table table, int column, String layer) {
    SortedIds accounts = requireNonNull(layers.get(layer)).edges().accounts();
    return table.sample(column).stream().filter(id -> accounts.indexOf(id) >= 0).count();
  }

  private void readPeople(Table table, List<String> names) {
    // A column such as "country" would join strangers, so with two layers no other is used.
    boolean onlyKnown = names.stream().filter(layers::containsKey).count() > 1;
    int[] columns =
        IntStream.range(0, names.size())
            .filter(column -> !onlyKnown || layers.containsKey(names.get(column)))
            .toArray();
    for (int column : columns) {
      String layer = InputException.quote(names.get(column));
      if (!table.name(column).equals(layer)) {
        file.log().note(table.name(column) + " holds ids in " + layer);
      }
      table.take(ROLES.get(1), column);
    }
    table.forEachRow(
        cells -> {
          List<AccountId> ids =
              Arrays.stream(columns)
                  .filter(
                      column ->
                          !cells.isEmpty(column)
                              && !isMissing(names.get(column), cells.text(column)))
                  .mapToObj(column -> new AccountId(names.get(column), cells.text(column)))
                  .toList();
          ids.stream().skip(1).forEach(id -> links.accept(ids.get(0), id));
          file.log().count("rows with nothing to link", ids.size() < 2 ? 1 : 0);
          rows++;
        });
  }

  /** Taken for an id, a word such as NA would make one person of all the rows that have it. */
  private boolean isMissing(String layer, String cell) {
    Layer known = layers.get(layer);
    boolean missing =
        MissingValues.WORDS.contains(cell)
            && (known == null || known.edges().accounts().indexOf(cell) < 0);
    if (missing) {
      file.log().count("cells with " + InputException.quote(cell) + ", read as empty", 1);
    }
    return missing;
  }

  private void readPairs(Table table) {
    int[] at = ROLES.stream().mapToInt(table::find).toArray();
    boolean byPlace = Arrays.stream(at).allMatch(column -> column == ABSENT);
    for (int i = 0; i < at.length && table.width() > 0; i++) {
      if (byPlace && table.width() >= at.length) {
        at[i] = table.guess(ROLES.get(i), i);
      } else if (at[i] == ABSENT) {
        throw ambiguous("no column can be " + ROLES.get(i).name());
      }
    }
    if (byPlace && table.width() > 0) {
      checkPlaces(table);
    }
    table.forEachRow(
        cells -> {
          links.accept(account(cells, at, 0), account(cells, at, 2));
          rows++;
        });
  }

  private void checkPlaces(Table table) {
    if (Stream.of(0, 2).flatMap(i -> table.sample(i).stream()).noneMatch(layers::containsKey)) {
      throw ambiguous(
          "its columns are ambiguous, since neither the first nor the third names a layer");
    }
  }

  private InputException ambiguous(String cause) {
    return file.log()
        .refusal(
            "%s; head each column of ids with its layer's name (%s), or use the columns layer_a, id_a, layer_b and id_b"
                .formatted(cause, LayerNames.listed(layers.keySet())));
  }

  private static AccountId account(Cells cells, int[] at, int first) {
    return new AccountId(
        Limits.name(ROLES.get(first).name(), cells.text(at[first])),
        Limits.id(ROLES.get(first + 1).name(), cells.text(at[first + 1])));
  }
}
