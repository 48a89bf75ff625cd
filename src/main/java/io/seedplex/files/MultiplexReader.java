package io.seedplex.files;

import io.seedplex.execution.Progress;
import io.seedplex.files.Manifest.Entry;
import io.seedplex.files.formats.MuxVizReader;
import io.seedplex.files.text.LineReader;
import io.seedplex.files.text.ReadOptions;
import io.seedplex.files.text.TextFile;
import io.seedplex.graph.ErasureMark;
import io.seedplex.graph.Layer;
import io.seedplex.graph.Multiplex;
import io.seedplex.model.InputException;
import io.seedplex.model.LayerSettings;
import io.seedplex.model.Limits;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.concurrent.CancellationException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads manifests and graph files into one multiplex, checking all of it. */
public final class MultiplexReader {
  private final ReadRequest request;
  private final Progress progress;
  private final Manifest all =
      new Manifest(new ArrayList<>(), new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
  private final AtomicLong bytesRead = new AtomicLong();
  private final Map<String, Layer> layers = new LinkedHashMap<>();
  private final List<FileReport> reports = new ArrayList<>();
  private long bytes;

  private MultiplexReader(ReadRequest request, Progress progress) {
    this.request = request;
    this.progress = progress;
  }

  /** Reads inputs without flags, on all processors. */
  public static Multiplex read(Path... inputs) {
    int threads = Runtime.getRuntime().availableProcessors();
    return read(ReadRequest.of(inputs), threads, Progress.NONE).multiplex();
  }

  /**
   * Reads up to {@code threads} files at a time, and no more than fit in half of the heap.
   *
   * @throws InputException naming the file, the line and the cause
   */
  public static ReadResult read(ReadRequest request, int threads, Progress progress) {
    MultiplexReader inputs = new MultiplexReader(request, progress);
    inputs.list();
    inputs.readLayers(threads);
    return inputs.readIdentities();
  }

  private void list() {
    if (request.inputs().isEmpty()) {
      throw new InputException("there is no input; name a graph file or a manifest");
    }
    for (Path input : request.inputs()) {
      Path inside = input.resolve(Manifest.FILE_NAME);
      Path path = Files.isRegularFile(inside) ? inside : input;
      if (isManifest(path)) {
        Manifest manifest = Manifest.read(path);
        all.layers().addAll(manifest.layers());
        all.overlaps().addAll(manifest.overlaps());
        all.accounts().addAll(manifest.accounts());
        all.erasures().addAll(manifest.erasures());
      } else if (request.inputs().stream().noneMatch(edges -> MuxVizReader.isBeside(edges, path))) {
        all.layers()
            .add(new Entry(new InputFile(path, ReadOptions.NONE, null), LayerSettings.NONE, true));
      }
    }
    request
        .overlaps()
        .forEach(path -> all.overlaps().add(new InputFile(path, ReadOptions.NONE, null)));
    for (Map.Entry<String, Path> table : request.accounts()) {
      String layer = table.getKey().equals(ReadRequest.ANY_LAYER) ? null : table.getKey();
      all.accounts().add(new InputFile(table.getValue(), ReadOptions.NONE, layer));
    }
    request.checkColumns(
        Stream.concat(all.layers().stream().map(Entry::edges), all.accounts().stream())
            .map(this::name)
            .collect(Collectors.toCollection(TreeSet::new)));
    bytes =
        Stream.of(
                all.layers().stream().map(Entry::edges),
                all.overlaps().stream(),
                all.accounts().stream())
            .flatMap(sources -> sources)
            .mapToLong(InputFile::bytes)
            .sum();
  }

  private static boolean isManifest(Path path) {
    if (path.toString().matches("(?is).*\\.json(\\.gz)?")) {
      return true;
    }
    // A pipe can be read only once.
    return Files.isRegularFile(path)
        && TextFile.read(
            path,
            file -> {
              LineReader first = file.lines().preview();
              return first.next() && first.text().matches("\\s*\\{\\s*(\"\\w+\"\\s*:.*)?");
            });
  }

  private void readLayers(int threads) {
    long largest =
        all.layers().stream().mapToLong(entry -> entry.edges().heapWhileRead()).max().orElse(0);
    long fitting = Runtime.getRuntime().maxMemory() / 2 / (largest + 1);
    ExecutorService pool =
        Executors.newFixedThreadPool((int) Math.max(1, Math.min(threads, fitting)));
    try {
      List<Future<EdgeFile>> files = new ArrayList<>();
      for (Entry entry : all.layers()) {
        String stem = name(entry.edges());
        files.add(pool.submit(() -> EdgeFile.read(entry, stem, request, this::advance)));
      }
      files.forEach(file -> add(await(file)));
    } finally {
      pool.shutdownNow();
    }
    for (String name : request.settings().keySet()) {
      if (!name.equals(ReadRequest.ANY_LAYER) && !layers.containsKey(name)) {
        throw new InputException(
            "a flag names the layer %s, but the layers are %s"
                .formatted(InputException.quote(name), LayerNames.listed(layers.keySet())));
      }
    }
  }

  private static EdgeFile await(Future<EdgeFile> file) {
    try {
      return file.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new CancellationException();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof Error error) {
        throw error;
      }
      throw e.getCause() instanceof RuntimeException cause ? cause : new IllegalStateException(e);
    }
  }

  private void add(EdgeFile file) {
    reports.add(file.report());
    for (Layer layer : file.layers()) {
      if (layers.put(layer.name(), layer) != null) {
        throw new InputException(
            "%s: there already is a layer named %s; rename a file, or name the layers in a manifest"
                .formatted(file.report().file(), InputException.quote(layer.name())));
      }
    }
    if (layers.size() > Limits.LAYERS) {
      throw new InputException(
          "the inputs have more than the limit of " + Limits.LAYERS + " layers");
    }
  }

  private ReadResult readIdentities() {
    IdentityFiles files = new IdentityFiles(layers, this::advance);
    List<ErasureMark> erasures = new ArrayList<>();
    all.overlaps()
        .forEach(source -> reports.add(files.overlaps(flagged(source, ReadOptions.OVERLAP_ROLES))));
    all.accounts()
        .forEach(source -> reports.add(files.accounts(flagged(source, ReadOptions.ACCOUNT_ROLES))));
    all.erasures().forEach(source -> reports.add(files.erasures(source, erasures)));
    Multiplex multiplex = new Multiplex(List.copyOf(layers.values()), files.build(), erasures);
    return new ReadResult(
        multiplex,
        reports,
        Stream.concat(
                EqualIdsCheck.warnings(multiplex).stream(),
                MisplacedOverlapsCheck.warnings(multiplex))
            .toList());
  }

  private InputFile flagged(InputFile source, List<String> roles) {
    return request.over(source, name(source), roles);
  }

  private void advance(long count) {
    if (progress.isCancelled() || Thread.currentThread().isInterrupted()) {
      throw new CancellationException();
    }
    progress.report("reading", Math.min(1, bytesRead.addAndGet(count) / (bytes + 1.0)));
  }

  /** A file's layer, else its name: without the extension, unless two would then be the same. */
  private String name(InputFile source) {
    if (source.layer() != null) {
      return source.layer();
    }
    Path path = source.path();
    long same = request.inputs().stream().filter(input -> bare(input).equals(bare(path))).count();
    return same > 1 ? String.valueOf(path.getFileName()) : bare(path);
  }

  private static String bare(Path path) {
    String name = String.valueOf(path.getFileName()).replaceFirst("(?i)(?<=.)\\.gz$", "");
    // KONECT's files are named out.NAME.
    return name.matches("(?i)out\\.(?!(csv|tsv|txt|gml|graphml|net|mtx|mpx|edges|edgelist)$).+")
        ? name.substring("out.".length())
        : name.replaceFirst("(?<=.)\\.[^.]*$", "");
  }
}
