package io.seedplex.files.formats;

import static java.util.Objects.requireNonNullElse;

import io.seedplex.files.text.NumberParser;
import io.seedplex.files.text.ReadOptions.Decimal;
import io.seedplex.files.text.TextFile;
import io.seedplex.files.text.TimeParser;
import io.seedplex.model.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Finds an edge's weight, time and layer among its named attributes. */
final class EdgeAttributes {
  private static final List<String> WEIGHTS = List.of("weight", "value");
  private static final List<String> TIMES = List.of("time", "timestamp");
  private static final List<String> LAYERS = List.of("layer");

  /** So many times show what kind they are. */
  private static final int SAMPLE_TIMES = 300;

  private final TextFile file;
  private final GraphFile graph;
  private final NumberParser numbers;
  private final TimeParser times;
  private final List<String> someTimes = new ArrayList<>();

  /** Each attribute that has been met, and whether it was ever used. */
  private final Map<String, Boolean> met = new TreeMap<>();

  EdgeAttributes(TextFile file, GraphFile graph) {
    this.file = file;
    this.graph = graph;
    numbers =
        new NumberParser(
            requireNonNullElse(file.options().decimal(), Decimal.POINT), false, file.log());
    times = new TimeParser(file.options().timeUnit(), file.log());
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
    if (someTimes.size() < SAMPLE_TIMES) {
      someTimes.add(text);
    }
    return times.millis(text);
  }

  @Nullable String layer(Map<String, String> attributes) {
    return find("layer", LAYERS, attributes);
  }

  /** Judges the times, says which attributes went unused, and refuses a name given in vain. */
  void finish() {
    graph.setTimeProblem(times.whyUnreliable(someTimes));
    for (String role : List.of("weight", "time", "layer")) {
      String given = file.options().columns().getOrDefault(role, "none");
      if (!given.equalsIgnoreCase("none")
          && met.keySet().stream().noneMatch(given::equalsIgnoreCase)) {
        throw file.log()
            .refusal(
                "no edge has the attribute " + InputException.quote(given) + " for the " + role);
      }
    }
    String unused =
        met.entrySet().stream()
            .filter(entry -> !entry.getValue())
            .limit(8)
            .map(entry -> InputException.quote(entry.getKey()))
            .collect(Collectors.joining(", "));
    if (!unused.isEmpty()) {
      file.log().guess("edge attributes not used: " + unused, "--column");
    }
  }

  private @Nullable String find(String role, List<String> names, Map<String, String> attributes) {
    if (met.size() < 100) {
      attributes.keySet().forEach(name -> met.putIfAbsent(name, false));
    }
    String given = file.options().columns().get(role);
    for (String name : given == null ? names : List.of(given)) {
      for (Map.Entry<String, String> attribute : attributes.entrySet()) {
        if (attribute.getKey().equalsIgnoreCase(name) && !attribute.getValue().isEmpty()) {
          if (!Boolean.TRUE.equals(met.put(attribute.getKey(), true))
              && given == null
              && !name.equals(role)) {
            file.log().guess(role + " = " + InputException.quote(attribute.getKey()), "--column");
          }
          return attribute.getValue();
        }
      }
    }
    return null;
  }
}
