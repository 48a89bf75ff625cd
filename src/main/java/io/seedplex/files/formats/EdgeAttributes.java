package io.seedplex.files.formats;

import static io.seedplex.model.InputException.quote;
import static java.util.Objects.requireNonNullElse;

import io.seedplex.files.text.FileLog;
import io.seedplex.files.text.NumberParser;
import io.seedplex.files.text.ReadOptions;
import io.seedplex.files.text.ReadOptions.Decimal;
import io.seedplex.files.text.TextFile;
import io.seedplex.files.text.TimeParser;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The interpreter of an edge's named attributes, which formats such as GML and GraphML have in
 * place of columns. It picks out the weight, the time and the layer by their usual names, or by the
 * names given with {@code --column}.
 */
final class EdgeAttributes {
  private static final List<String> WEIGHTS = List.of("weight", "value");
  private static final List<String> TIMES = List.of("time", "timestamp");
  private static final List<String> LAYERS = List.of("layer");

  /**
   * This many of the file's first edge times are kept, to check at the end that they are
   * unambiguous.
   */
  private static final int SAMPLE_TIMES = 300;

  private final ReadOptions options;
  private final FileLog log;
  private final GraphFile graph;
  private final NumberParser numbers;
  private final TimeParser times;
  private final List<String> sampleTimes = new ArrayList<>();

  /** The names of the attributes seen so far, each with whether it was ever used. */
  private final Map<String, Boolean> usedByName = new TreeMap<>();

  EdgeAttributes(TextFile file, GraphFile graph) {
    options = file.options();
    log = file.log();
    this.graph = graph;
    numbers = new NumberParser(requireNonNullElse(options.decimal(), Decimal.POINT), false, log);
    times = new TimeParser(options.timeUnit(), options.dateOrder(), null, log);
  }

  /** What an edge's attributes say about it. */
  record Values(@Nullable String layer, double weight, long time) {}

  Values of(Map<String, String> attributes) {
    return new Values(find("layer", LAYERS, attributes), weight(attributes), time(attributes));
  }

  double weight(Map<String, String> attributes) {
    String text = find("weight", WEIGHTS, attributes);
    return text == null ? 1 : numbers.parse("weight", text);
  }

  long time(Map<String, String> attributes) {
    String text = find("time", TIMES, attributes);
    if (text == null) {
      return LayerEdges.NO_TIME;
    }
    if (sampleTimes.size() < SAMPLE_TIMES) {
      sampleTimes.add(text);
    }
    return times.millis(text);
  }

  /**
   * Runs the checks for the end of the file. It records whether the edges' times can be trusted,
   * refuses an attribute name from {@code --column} that no edge had, and reports the unused
   * attributes.
   */
  void finish() {
    graph.setTimeProblem(times.whyUnreliable(sampleTimes));
    for (String role : List.of("weight", "time", "layer")) {
      String given = options.columns().getOrDefault(role, "none");
      if (!given.equalsIgnoreCase("none")
          && usedByName.keySet().stream().noneMatch(given::equalsIgnoreCase)) {
        throw log.refusal("no edge has the attribute " + quote(given) + " for the " + role);
      }
    }
    String unused =
        usedByName.entrySet().stream()
            .filter(entry -> !entry.getValue())
            .limit(8)
            .map(entry -> quote(entry.getKey()))
            .collect(Collectors.joining(", "));
    if (!unused.isEmpty()) {
      log.guess("edge attributes not used: " + unused, "--column");
    }
  }

  /**
   * The value of the attribute that the user named for {@code role}, or else of the first of {@code
   * names} that the edge has. Returns null if there is none.
   */
  private @Nullable String find(String role, List<String> names, Map<String, String> attributes) {
    if (usedByName.size() < 100) {
      attributes.keySet().forEach(name -> usedByName.putIfAbsent(name, false));
    }
    String given = options.columns().get(role);
    for (String name : given == null ? names : List.of(given)) {
      for (Map.Entry<String, String> attribute : attributes.entrySet()) {
        if (attribute.getKey().equalsIgnoreCase(name) && !attribute.getValue().isEmpty()) {
          boolean firstUse = !Boolean.TRUE.equals(usedByName.put(attribute.getKey(), true));
          if (firstUse && given == null && !name.equals(role)) {
            log.guess(role + " = " + quote(attribute.getKey()), "--column");
          }
          return attribute.getValue();
        }
      }
    }
    return null;
  }
}
