package io.seedplex.files;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.events.Json;
import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.Layer;
import io.seedplex.graph.Multiplex;
import io.seedplex.model.AccountId;
import io.seedplex.model.Attributes;
import io.seedplex.model.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes a multiplex as a manifest and its tables, which read back as exactly the same. */
public final class ManifestWriter {
  private static final int NAME_CHARS = 64;
  private static final Pattern WINDOWS_DEVICE = Pattern.compile("(?i)con|prn|aux|nul|(com|lpt)\\d");

  private final Multiplex multiplex;
  private final Path dir;
  private final List<Path> written = new ArrayList<>();

  /** In lower case, since some file systems do not tell cases apart. */
  private final Set<String> stems = new HashSet<>(Set.of("overlaps", "accounts", "erasures"));

  private ManifestWriter(Multiplex multiplex, Path dir) {
    this.multiplex = multiplex;
    this.dir = dir;
  }

  /** Refuses a folder that {@link #write} would, for a caller who has long work to do first. */
  public static void check(Path dir) {
    if (Files.exists(dir) && !Files.isDirectory(dir)) {
      throw new InputException(dir + " is a file, not a folder");
    }
    if (Files.exists(dir.resolve(Manifest.FILE_NAME))) {
      throw taken(dir.resolve(Manifest.FILE_NAME).toString());
    }
  }

  /**
   * Writes {@code dir/multiplex.json}, and returns its path. It appears last and at once, so a
   * folder that has it is complete. No file is overwritten, and a failure leaves none behind.
   *
   * @throws InputException if one of the files is there already
   */
  public static Path write(Multiplex multiplex, Path dir) {
    check(dir);
    ManifestWriter writer = new ManifestWriter(multiplex, dir);
    try {
      Files.createDirectories(dir);
      writer.writeAll();
      writer.written.clear();
      return dir.resolve(Manifest.FILE_NAME);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write to " + dir + ": " + e, e);
    } finally {
      writer.written.forEach(path -> path.toFile().delete());
    }
  }

  private static InputException taken(String file) {
    return new InputException(
        file + " exists already, and is not overwritten; choose an empty folder");
  }

  private void writeAll() throws IOException {
    Map<String, List<List<String>>> accounts = new TreeMap<>();
    multiplex
        .identities()
        .forEachAttributes(
            (id, values) ->
                accounts
                    .computeIfAbsent(id.layer(), layer -> new ArrayList<>())
                    .add(row(id, values)));
    ObjectNode manifest = Json.MAPPER.createObjectNode();
    ArrayNode layers = manifest.putArray("layers");
    for (Layer layer : multiplex.layers()) {
      layers.add(writeLayer(layer, accounts.remove(layer.name())));
    }
    if (multiplex.identities().links().size() > 0) {
      manifest.put(
          "overlaps",
          table(
              "overlaps",
              List.of("layer_a", "id_a", "layer_b", "id_b"),
              out ->
                  multiplex
                      .identities()
                      .forEachLink(
                          (a, b) -> out.row(List.of(a.layer(), a.id(), b.layer(), b.id())))));
    }
    if (!accounts.isEmpty()) {
      manifest.put(
          "accounts",
          table(
              "accounts",
              List.of("layer", "id", "threshold", "cost", "tags"),
              out ->
                  accounts.forEach(
                      (layer, rows) ->
                          rows.forEach(row -> out.cell(TableWriter.encode(layer)).row(row)))));
    }
    if (!multiplex.erasures().isEmpty()) {
      manifest.put(
          "erasures",
          table(
              "erasures",
              ErasureTable.HEADER,
              out -> multiplex.erasures().forEach(erasure -> out.row(ErasureTable.row(erasure)))));
    }
    Path partial = dir.resolve(Manifest.FILE_NAME + ".partial");
    try (TableWriter out = create(partial)) {
      out.plain(manifest.toPrettyString()).endRow();
    }
    Files.move(partial, dir.resolve(Manifest.FILE_NAME));
  }

  private ObjectNode writeLayer(Layer layer, @Nullable List<List<String>> accounts)
      throws IOException {
    ObjectNode entry =
        layer.declared()
            ? Json.MAPPER.valueToTree(layer.definition())
            : Json.MAPPER.createObjectNode().put("layer", layer.name()).put("declared", false);
    EdgeTable edges = layer.edges();
    boolean timed =
        layer.definition().ageing().usesTime()
            || IntStream.range(0, edges.size()).anyMatch(edge -> edges.time(edge) != 0);
    boolean weighted =
        timed || IntStream.range(0, edges.size()).anyMatch(edge -> edges.weight(edge) != 1);
    List<String> header =
        List.of("source", "target", "weight", "time").subList(0, timed ? 4 : weighted ? 3 : 2);
    entry.put(
        "edges", table(stem(layer.name()), header, out -> writeEdges(edges, weighted, timed, out)));
    if (timed) {
      entry.put("timeUnit", "ms");
    }
    if (accounts != null) {
      entry.put(
          "accounts",
          table(
              stem(layer.name() + "-accounts"),
              List.of("id", "threshold", "cost", "tags"),
              out -> accounts.forEach(out::row)));
    }
    return entry;
  }

  private static void writeEdges(
      EdgeTable edges, boolean weighted, boolean timed, TableWriter out) {
    byte[][] ids = new byte[edges.accounts().size()][];
    Arrays.setAll(ids, account -> TableWriter.encode(edges.accounts().get(account)));
    for (int target = 0; target < ids.length; target++) {
      for (int edge = edges.firstInto(target); edge < edges.firstInto(target + 1); edge++) {
        out.cell(ids[edges.source(edge)]).cell(ids[target]);
        if (weighted) {
          out.plain(TableWriter.number(edges.weight(edge)));
        }
        if (timed) {
          out.plain(Long.toString(edges.time(edge)));
        }
        out.endRow();
      }
    }
  }

  private static List<String> row(AccountId account, Attributes values) {
    return List.of(
        account.id(),
        TableWriter.number(values.threshold()),
        TableWriter.number(values.cost()),
        AccountTable.cell(values.tags()));
  }

  /** Writes a table, and returns its file's name. */
  private String table(String stem, List<String> header, Consumer<TableWriter> rows)
      throws IOException {
    try (TableWriter out = create(dir.resolve(stem + ".tsv"))) {
      out.plain(String.join("\t", header)).endRow();
      rows.accept(out);
    }
    return stem + ".tsv";
  }

  private TableWriter create(Path path) throws IOException {
    try {
      TableWriter writer = new TableWriter(path);
      written.add(path);
      return writer;
    } catch (FileAlreadyExistsException e) {
      throw taken(path.toString());
    }
  }

  /** A file name that is safe on any system, and that no other table has. */
  private String stem(String name) {
    String safe = name.replaceAll("[^A-Za-z0-9_-]|^-", "_");
    safe =
        WINDOWS_DEVICE.matcher(safe).matches()
            ? safe + "_"
            : safe.substring(0, Math.min(safe.length(), NAME_CHARS));
    String stem = safe;
    for (int copy = 2; !stems.add(stem.toLowerCase(Locale.ROOT)); copy++) {
      stem = safe + "-" + copy;
    }
    return stem;
  }
}
