package io.seedplex.upload;

import static io.seedplex.files.ReadRequest.ANY_LAYER;
import static io.seedplex.model.InputException.quote;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.seedplex.events.Json;
import io.seedplex.events.JsonFields;
import io.seedplex.execution.Progress;
import io.seedplex.files.MultiplexReader;
import io.seedplex.files.ReadRequest;
import io.seedplex.files.ReadResult;
import io.seedplex.graph.EdgeChanges;
import io.seedplex.graph.EdgeTable;
import io.seedplex.graph.Identities;
import io.seedplex.graph.IdentityWriter;
import io.seedplex.graph.Layer;
import io.seedplex.graph.Multiplex;
import io.seedplex.graph.People;
import io.seedplex.model.InputException;
import io.seedplex.model.LayerDefinition;
import io.seedplex.model.LayerSettings;
import io.seedplex.model.Limits;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The reader of one upload. It reads each file on its own, the graph files first, so that each has
 * its own options and its own error.
 */
final class UploadReader {
  private final UploadFolder folder;
  private final UploadPlan plan;
  private final Map<String, LayerDefinition> existing = new TreeMap<>();
  private final Map<UploadedFile, FileOptions> options = new HashMap<>();
  private final Map<UploadedFile, ReadResult> results = new LinkedHashMap<>();
  private final Map<UploadedFile, String> errors = new HashMap<>();
  private final Map<String, Layer> uploadedLayers = new TreeMap<>();
  private @Nullable TableReader tables;

  /** Reads every file. {@code existingLayers} are those that the service has. */
  UploadReader(
      UploadFolder folder,
      JsonNode allOptions,
      UploadPlan plan,
      List<LayerDefinition> existingLayers) {
    this.folder = folder;
    this.plan = plan;
    existingLayers.forEach(layer -> existing.put(layer.layer(), layer));
    JsonFields fields = new JsonFields(allOptions, "the options");
    folder.files().forEach(file -> options.put(file, FileOptions.of(file, fields)));
    fields.refuseOthers();
    List<UploadedFile> own =
        folder.files().stream().filter(file -> plan.namedBy(file) == null).toList();
    if (own.isEmpty()) {
      throw new InputException("the manifests name each other, so none of them can be read");
    }
    own.stream()
        .filter(file -> file.kind() == FileKind.EDGES)
        .forEach(file -> attempt(file, () -> readGraph(file)));
    own.stream()
        .filter(file -> file.kind() != FileKind.EDGES)
        .forEach(file -> attempt(file, () -> readTable(file)));
  }

  /**
   * Returns what each file holds, in the order in which to send it.
   *
   * @throws InputException if one of them could not be read
   */
  List<Multiplex> contents() {
    for (UploadedFile file : folder.files()) {
      if (errors.containsKey(file)) {
        throw new InputException(errors.get(file) + "; nothing was loaded");
      }
    }
    return results.values().stream().map(ReadResult::multiplex).toList();
  }

  /**
   * Describes each file.
   *
   * @throws InputException if the links join more ids into one person than the limit allows
   */
  UploadReport report() {
    Identities links = allLinks();
    People linked = people(links);
    People unlinked = people(Identities.NONE);
    List<UploadReport.File> files =
        folder.files().stream()
            .map(file -> describe(file, file.kind() == FileKind.OVERLAPS ? unlinked : linked))
            .toList();
    boolean unconnected =
        links.links().size() == 0 && uploadedLayers.size() > 1 && errors.isEmpty();
    List<String> warnings =
        new ArrayList<>(unconnected ? tables().warningsWithoutLinks() : List.of());
    if (results.values().stream().anyMatch(result -> !result.campaignFiles().isEmpty())) {
      warnings.add(
          "the manifest also names campaigns, which an upload leaves out; seedplex load restores them");
    }
    return new UploadReport(files, warnings);
  }

  private UploadReport.File describe(UploadedFile file, People people) {
    ReadResult result = results.get(file);
    boolean hasRows =
        plan.namedBy(file) == null && !plan.isManifest(file) && (result == null || isTable(result));
    return new UploadReport.File(
        file.name(),
        file.kind(),
        errors.get(file),
        plan.namedBy(file),
        hasRows ? FirstRows.of(file, optionsOf(file).readOptions()) : List.of(),
        result == null ? null : new ContentSummary(folder, existing.keySet(), people).of(result));
  }

  private static boolean isTable(ReadResult result) {
    return result.multiplex().layers().isEmpty()
        || result.files().stream().allMatch(report -> report.kind().equals("table"));
  }

  private void attempt(UploadedFile file, Supplier<ReadResult> reader) {
    try {
      String ruledOut = plan.error(file);
      if (ruledOut != null) {
        throw new InputException(ruledOut);
      }
      results.put(file, reader.get());
    } catch (InputException e) {
      String message = folder.withoutPath(String.valueOf(e.getMessage()));
      errors.put(file, message.startsWith(file.name()) ? message : file.name() + ": " + message);
    }
  }

  /**
   * A layer that the service has keeps its definition, unless the options or a manifest change it.
   * That definition bears on how the edges are read, and only reading tells which layers a file
   * has, so such a file is read twice.
   */
  private ReadResult readGraph(UploadedFile file) {
    FileOptions given = optionsOf(file);
    ReadResult result = read(file, given.settings());
    Map<String, LayerSettings> settings = new HashMap<>(given.settings());
    for (Layer layer : plan.isManifest(file) ? List.<Layer>of() : result.multiplex().layers()) {
      LayerDefinition old = existing.get(layer.name());
      if (old != null) {
        LayerSettings forAll = settings.getOrDefault(ANY_LAYER, LayerSettings.NONE);
        LayerSettings own = settings.getOrDefault(layer.name(), LayerSettings.NONE);
        settings.put(layer.name(), old.with(forAll).with(own).settings());
      }
    }
    if (!settings.equals(given.settings())) {
      result = read(file, settings);
    }
    if (result.multiplex().edges() == 0 && !plan.isManifest(file)) {
      throw new InputException("it holds no edges");
    }
    addLayers(result.multiplex().layers());
    return result;
  }

  private ReadResult read(UploadedFile file, Map<String, LayerSettings> settings) {
    FileOptions given = optionsOf(file);
    // Only a manifest can give a file's layer another name.
    boolean renamed = given.layer() != null;
    Path input =
        renamed
            ? folder.writeManifest(
                Map.of(
                    "layers",
                    List.of(Map.of("layer", given.layer(), "edges", given.manifestEntry(file)))))
            : file.path();
    ReadRequest request =
        new ReadRequest(
            List.of(input),
            List.of(),
            List.of(),
            List.of(),
            renamed ? Json.MAPPER.createObjectNode() : given.reading(),
            settings);
    return MultiplexReader.read(request, 1, Progress.NONE);
  }

  private void addLayers(List<Layer> layers) {
    for (Layer layer : layers) {
      if (uploadedLayers.containsKey(layer.name())) {
        throw new InputException(
            "another file has a layer named %s too; give one of them another name, or upload them one after the other"
                .formatted(quote(layer.name())));
      }
    }
    Stream<String> names =
        Stream.concat(allLayers().keySet().stream(), layers.stream().map(Layer::name));
    if (names.distinct().count() > Limits.LAYERS) {
      throw new InputException(
          "its layers would be past the limit of " + Limits.LAYERS + " layers");
    }
    layers.forEach(layer -> uploadedLayers.put(layer.name(), layer));
  }

  private ReadResult readTable(UploadedFile file) {
    if (existing.isEmpty() && uploadedLayers.isEmpty()) {
      throw new InputException(
          "there is no layer yet that its ids could belong to; add a file of edges");
    }
    return tables().read(file, optionsOf(file));
  }

  private TableReader tables() {
    if (tables == null) {
      tables = new TableReader(folder, allLayers().values());
    }
    return tables;
  }

  /**
   * The upload's layers, and those that only the service has, which are without their edges here.
   */
  private Map<String, Layer> allLayers() {
    Map<String, Layer> all = new TreeMap<>(uploadedLayers);
    existing.forEach(
        (name, definition) -> all.putIfAbsent(name, new Layer(definition, true, EdgeTable.EMPTY)));
    return all;
  }

  private Identities allLinks() {
    EdgeChanges links = new EdgeChanges();
    EdgeChanges attributes = new EdgeChanges();
    IdentityWriter writer = new IdentityWriter(links, attributes);
    results.values().forEach(result -> result.multiplex().identities().forEachLink(writer::link));
    return Identities.of(links, attributes);
  }

  private People people(Identities links) {
    return new People(
        allLayers().values().stream()
            .map(
                layer ->
                    new People.LayerAccounts(layer.definition(), layer.edges().accounts(), true))
            .toList(),
        links);
  }

  private FileOptions optionsOf(UploadedFile file) {
    return requireNonNull(options.get(file));
  }
}
