package io.seedplex.files;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.events.Json;
import io.seedplex.files.text.ReadOptions;
import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.Identities;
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

/**
 * The writer of exports. It saves a multiplex as a manifest and tab-separated tables, which read
 * back as exactly the same multiplex.
 */
public final class ManifestWriter {
  private static final int MAX_FILE_NAME_CHARS = 64;
  private static final Pattern WINDOWS_DEVICE = Pattern.compile("(?i)con|prn|aux|nul|(com|lpt)\\d");

  private final Multiplex multiplex;
  private final Path dir;

  /** The files to delete again if the export fails. */
  private final List<Path> createdFiles = new ArrayList<>();

  /**
   * The base names of the tables so far. They are kept in lower case, since some file systems
   * ignore case.
   */
  private final Set<String> usedNames = new HashSet<>(Set.of("overlaps", "accounts", "erasures"));

  private ManifestWriter(Multiplex multiplex, Path dir) {
    this.multiplex = multiplex;
    this.dir = dir;
  }

  /**
   * Refuses a folder that is a file or already holds a manifest. A caller with long work to do
   * before {@link #write} can call this first.
   */
  public static void checkFolder(Path dir) {
    if (Files.exists(dir) && !Files.isDirectory(dir)) {
      throw new InputException(dir + " is a file, not a folder");
    }
    if (Files.exists(dir.resolve(Manifest.FILE_NAME))) {
      throw alreadyExists(dir.resolve(Manifest.FILE_NAME).toString());
    }
  }

  /**
   * Writes {@code dir/multiplex.json} and its tables, and returns the manifest's path. The manifest
   * is written last and moved into place whole, so a folder that has it is complete. No file is
   * overwritten, and a failure leaves none behind.
   *
   * @throws InputException if one of the files exists already
   */
  public static Path write(Multiplex multiplex, Path dir) {
    checkFolder(dir);
    ManifestWriter writer = new ManifestWriter(multiplex, dir);
    try {
      Files.createDirectories(dir);
      writer.writeAll();
      writer.createdFiles.clear();
      return dir.resolve(Manifest.FILE_NAME);
    } catch (IOException e) {
      throw new UncheckedIOException("cannot write to " + dir + ": " + e, e);
    } finally {
      writer.createdFiles.forEach(path -> path.toFile().delete());
    }
  }

  private static InputException alreadyExists(String file) {
    return new InputException(
        file + " exists already, and is not overwritten; choose an empty folder");
  }

  private void writeAll() throws IOException {
    Identities identities = multiplex.identities();
    Map<String, List<List<String>>> accounts = new TreeMap<>();
    identities.forEachAttributes(
        (id, values) ->
            accounts
                .computeIfAbsent(id.layer(), layer -> new ArrayList<>())
                .add(accountRow(id, values)));
    ObjectNode manifest = Json.MAPPER.createObjectNode();
    ArrayNode layers = manifest.putArray("layers");
    for (Layer layer : multiplex.layers()) {
      layers.add(writeLayer(layer, accounts.remove(layer.name())));
    }
    if (identities.links().size() > 0) {
      manifest.put("overlaps", writeTable("overlaps", ReadOptions.OVERLAP_ROLES, this::writeLinks));
    }
    // The accounts that are left belong to layers without edges, and share one table.
    if (!accounts.isEmpty()) {
      List<String> header = List.of("layer", "id", "threshold", "cost", "tags");
      manifest.put("accounts", writeTable("accounts", header, out -> writeByLayer(accounts, out)));
    }
    if (!multiplex.erasures().isEmpty()) {
      manifest.put("erasures", writeTable("erasures", ErasureTable.HEADER, this::writeErasures));
    }
    Path partial = dir.resolve(Manifest.FILE_NAME + ".partial");
    try (TableWriter out = create(partial)) {
      out.verbatim(manifest.toPrettyString()).endRow();
    }
    Files.move(partial, dir.resolve(Manifest.FILE_NAME));
  }

  private void writeLinks(TableWriter out) {
    multiplex
        .identities()
        .forEachLink((a, b) -> out.row(List.of(a.layer(), a.id(), b.layer(), b.id())));
  }

  private static void writeByLayer(Map<String, List<List<String>>> accounts, TableWriter out) {
    accounts.forEach(
        (layer, rows) -> rows.forEach(row -> out.cell(TableWriter.encode(layer)).row(row)));
  }

  private void writeErasures(TableWriter out) {
    multiplex.erasures().forEach(erasure -> out.row(ErasureTable.row(erasure)));
  }

  /** Writes a layer's tables, and returns its entry in the manifest. */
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
    List<String> header = ReadOptions.EDGE_ROLES.subList(0, timed ? 4 : weighted ? 3 : 2);
    String name = uniqueName(layer.name());
    entry.put("edges", writeTable(name, header, out -> writeEdges(edges, weighted, timed, out)));
    if (timed) {
      entry.put("timeUnit", "ms");
    }
    if (accounts != null) {
      Consumer<TableWriter> rows = out -> accounts.forEach(out::row);
      name = uniqueName(layer.name() + "-accounts");
      entry.put("accounts", writeTable(name, ReadOptions.ACCOUNT_ROLES, rows));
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
          out.verbatim(TableWriter.formatNumber(edges.weight(edge)));
        }
        if (timed) {
          out.verbatim(Long.toString(edges.time(edge)));
        }
        out.endRow();
      }
    }
  }

  private static List<String> accountRow(AccountId account, Attributes values) {
    return List.of(
        account.id(),
        TableWriter.formatNumber(values.threshold()),
        TableWriter.formatNumber(values.cost()),
        AccountTable.tagsCell(values.tags()));
  }

  /** Writes the table {@code baseName.tsv}, and returns that file name. */
  private String writeTable(String baseName, List<String> header, Consumer<TableWriter> rows)
      throws IOException {
    try (TableWriter out = create(dir.resolve(baseName + ".tsv"))) {
      out.verbatim(String.join("\t", header)).endRow();
      rows.accept(out);
    }
    return baseName + ".tsv";
  }

  private TableWriter create(Path path) throws IOException {
    try {
      TableWriter writer = new TableWriter(path);
      createdFiles.add(path);
      return writer;
    } catch (FileAlreadyExistsException e) {
      throw alreadyExists(path.toString());
    }
  }

  /**
   * Turns a layer's name into a base name for a file that is valid on any system, and that no other
   * table of this export has.
   */
  private String uniqueName(String name) {
    String safe = name.replaceAll("[^A-Za-z0-9_-]|^-", "_");
    safe = safe.substring(0, Math.min(safe.length(), MAX_FILE_NAME_CHARS));
    safe += WINDOWS_DEVICE.matcher(safe).matches() ? "_" : "";
    String baseName = safe;
    for (int copy = 2; !usedNames.add(baseName.toLowerCase(Locale.ROOT)); copy++) {
      baseName = safe + "-" + copy;
    }
    return baseName;
  }
}
