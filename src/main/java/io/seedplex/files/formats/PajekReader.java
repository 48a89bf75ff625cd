package io.seedplex.files.formats;

import io.seedplex.files.table.Cells;
import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.LineReader;
import io.seedplex.files.text.NumberParser;
import io.seedplex.files.text.ReadOptions.Delimiter;
import io.seedplex.files.text.TextFile;
import io.seedplex.model.InputException;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The reader of Pajek networks, either alone (.net) or in a project file (.paj). Each relation,
 * such as {@code *Arcs :1 "likes"}, becomes a layer.
 */
final class PajekReader {
  private static final Pattern RELATION = Pattern.compile(":\\s*+(\\d++)\\s*+(?:\"([^\"]++)\")?");

  private final TextFile file;
  private final FileLog log;
  private final NodeEdgeBuffer buffer;
  private final Cells cells;
  private final NumberParser numbers;
  private final Map<String, String> relations = new HashMap<>();
  private String section = "";
  private @Nullable String layer;
  private int vertices;

  /**
   * In a two-mode (bipartite) network, whose vertices are of two kinds, the number of those of the
   * first kind; otherwise 0.
   */
  private int firstModeSize;

  /**
   * The number of cells read of the current matrix. Cells are counted instead of lines, since a row
   * may be wrapped over several lines.
   */
  private long matrixCells;

  /**
   * Whether the current section belongs to a list of values for the vertices, such as {@code
   * *Partition} or {@code *Vector}. These have a {@code *Vertices} line of their own, which is not
   * the network's.
   */
  private boolean inOtherObject;

  PajekReader(TextFile file, GraphFile graph) {
    this.file = file;
    log = file.log();
    buffer = new NodeEdgeBuffer(file, graph);
    cells = new Cells(Delimiter.SPACE, file.options().quotes(), log);
    numbers = new NumberParser(file.options().decimal(), false, log);
  }

  void read() {
    for (LineReader lines = file.lines(); lines.next(); ) {
      String text = lines.text().strip();
      if (text.startsWith("*")) {
        checkMatrix();
        startSection(text);
      } else if (!inOtherObject && !text.isEmpty() && !text.startsWith("%")) {
        cells.split(lines);
        log.readRow(lines.number(), this::readRow);
      }
    }
    checkMatrix();
    buffer.finish(true, vertices);
  }

  private void startSection(String text) {
    String[] words = text.substring(1).split("[\\s:]+", 4);
    section = words[0].toLowerCase(Locale.ROOT);
    switch (section) {
      case "network" -> inOtherObject = false;
      case "vertices" -> startVertices(words);
      case "arcs", "edges", "arcslist", "edgeslist", "matrix" -> startRelation(text);
      default -> {
        inOtherObject = true;
        log.note("section " + InputException.quote("*" + words[0]) + " not used");
      }
    }
  }

  private void startVertices(String[] words) {
    if (inOtherObject) {
      return;
    }
    if (vertices > 0) {
      throw refusal("a second network starts here; put each in its own file");
    }
    vertices = words.length > 1 ? WholeNumbers.parse(words[1]) : -1;
    firstModeSize = words.length > 2 ? Math.max(0, WholeNumbers.parse(words[2])) : 0;
    if (vertices < 1 || firstModeSize >= vertices) {
      throw refusal("*Vertices needs their number");
    }
  }

  private void startRelation(String text) {
    inOtherObject = false;
    matrixCells = 0;
    Matcher relation = RELATION.matcher(text);
    layer = null;
    if (relation.find()) {
      if (relation.group(2) != null) {
        relations.put(relation.group(1), relation.group(2));
      }
      layer = relations.getOrDefault(relation.group(1), relation.group(1));
    }
  }

  private void readRow() {
    switch (section) {
      case "vertices" -> buffer.addNode(vertex(0), cells.text(1));
      case "arcs", "edges" -> readEdgeRow();
      case "arcslist", "edgeslist" -> {
        List<String> all = IntStream.range(0, cells.size()).mapToObj(this::vertex).toList();
        all.stream().skip(1).forEach(target -> edge(layer, all.get(0), target, 1));
      }
      case "matrix" -> readMatrixRow();
      default -> throw refusal("Pajek needs *Vertices before this");
    }
  }

  private void readEdgeRow() {
    String rowLayer = layer;
    int first = 0;
    if (cells.text(0).endsWith(":")) {
      String number = cells.text(first++).replace(":", "");
      rowLayer = relations.getOrDefault(number, number);
    }
    // Drawing instructions, such as "c Blue", and time intervals may stand in the weight's place.
    String third = cells.text(first + 2);
    boolean weighted = NumberParser.isNumber(third) || !third.matches("([A-Za-z\\[].*)?");
    edge(rowLayer, vertex(first), vertex(first + 1), weighted ? numbers.parse("weight", third) : 1);
  }

  private void readMatrixRow() {
    long start = matrixCells;
    matrixCells += cells.size();
    if (matrixCells > matrixSize()) {
      throw refusal("the matrix has more than its " + matrixSize() + " cells");
    }
    int width = vertices - firstModeSize;
    double[] weights = AdjacencyTables.rowWeights(cells, 0, numbers);
    for (int i = 0; i < weights.length; i++) {
      if (weights[i] > 0) {
        long source = (start + i) / width + 1;
        long target = (start + i) % width + firstModeSize + 1;
        edge(layer, Long.toString(source), Long.toString(target), weights[i]);
      }
    }
  }

  private void checkMatrix() {
    if (section.equals("matrix") && matrixCells < matrixSize()) {
      throw refusal("the matrix ends after " + matrixCells + " of its " + matrixSize() + " cells");
    }
  }

  private long matrixSize() {
    return (long) (firstModeSize == 0 ? vertices : firstModeSize) * (vertices - firstModeSize);
  }

  private void edge(@Nullable String into, String source, String target, double weight) {
    boolean twoModeMatrix = section.equals("matrix") && firstModeSize > 0;
    buffer.addEdge(into, source, target, weight, !section.startsWith("edges") && !twoModeMatrix);
  }

  private String vertex(int cell) {
    return WholeNumbers.nodeId("a vertex", cells.text(cell), vertices);
  }

  private InputException refusal(String cause) {
    return log.refusal(file.lines().number(), cause);
  }
}
