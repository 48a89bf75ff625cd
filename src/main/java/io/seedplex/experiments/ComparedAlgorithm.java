package io.seedplex.experiments;

import static io.seedplex.model.InputException.quote;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.events.CommandParser;
import io.seedplex.model.Command;
import io.seedplex.model.InputException;
import java.util.Arrays;
import java.util.Locale;

/**
 * An algorithm that a comparison can run: one of the engine's algorithms with a fixed {@code
 * crossLayer} setting.
 */
public enum ComparedAlgorithm {
  ISF("ISF", Command.Algorithm.ISF, Command.CrossLayer.FULL),
  /**
   * KSN as in the paper, where seeds are chosen inside each layer and valued on the whole
   * multiplex.
   */
  KSN("KSN", Command.Algorithm.KSN, Command.CrossLayer.PROFITS),
  /** KSN that also chooses seeds across layers. */
  KSN_FULL("KSN full", Command.Algorithm.KSN, Command.CrossLayer.FULL),
  ES("ES", Command.Algorithm.ES, Command.CrossLayer.NONE),
  BSN("BSN", Command.Algorithm.BSN, Command.CrossLayer.NONE);

  private final String label;
  private final Command.Algorithm algorithm;
  private final Command.CrossLayer crossLayer;

  ComparedAlgorithm(String label, Command.Algorithm algorithm, Command.CrossLayer crossLayer) {

    this.label = label;
    this.algorithm = algorithm;
    this.crossLayer = crossLayer;
  }

  public static ComparedAlgorithm parse(String text) {
    for (ComparedAlgorithm algorithm : values()) {
      if (algorithm.word().equalsIgnoreCase(text)) {
        return algorithm;
      }
    }
    String words = Arrays.stream(values()).map(ComparedAlgorithm::word).collect(joining(", "));
    throw new InputException("an algorithm must be one of " + words + ", not " + quote(text));
  }

  /** The name in flags, CSV and file names, such as "ksn-full". */
  String word() {
    return label.toLowerCase(Locale.ROOT).replace(' ', '-');
  }

  /** The name in tables and plots, such as "KSN full". */
  public String label() {
    return label;
  }

  /** The command that runs this algorithm, with the {@code shared} fields added. */
  Command command(ObjectNode shared, int seedCount) {
    ObjectNode json = shared.deepCopy().put("seedCount", seedCount);
    json.put("algorithm", algorithm.word()).put("crossLayer", crossLayer.word());
    return CommandParser.parse(json);
  }
}
