package io.seedplex.experiments;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.events.CommandParser;
import io.seedplex.model.Command;
import io.seedplex.model.InputException;
import java.util.Arrays;
import java.util.stream.Collectors;

/** An algorithm as it enters a comparison. */
public enum ComparedAlgorithm {
  ISF("isf", "ISF", Command.Algorithm.ISF, Command.CrossLayer.FULL),
  /** As in the paper: seeds are chosen inside each layer, and valued on the multiplex. */
  KSN("ksn", "KSN", Command.Algorithm.KSN, Command.CrossLayer.PROFITS),
  KSN_FULL("ksn-full", "KSN full", Command.Algorithm.KSN, Command.CrossLayer.FULL),
  ES("es", "ES", Command.Algorithm.ES, Command.CrossLayer.NONE),
  BSN("bsn", "BSN", Command.Algorithm.BSN, Command.CrossLayer.NONE);

  private final String word;
  private final String label;
  private final Command.Algorithm algorithm;
  private final Command.CrossLayer crossLayer;

  ComparedAlgorithm(
      String word, String label, Command.Algorithm algorithm, Command.CrossLayer crossLayer) {
    this.word = word;
    this.label = label;
    this.algorithm = algorithm;
    this.crossLayer = crossLayer;
  }

  public static ComparedAlgorithm parse(String text) {
    for (ComparedAlgorithm algorithm : values()) {
      if (algorithm.word.equalsIgnoreCase(text)) {
        return algorithm;
      }
    }
    String words =
        Arrays.stream(values()).map(ComparedAlgorithm::word).collect(Collectors.joining(", "));
    throw new InputException(
        "an algorithm must be one of " + words + ", not " + InputException.quote(text));
  }

  /** Its name in flags and in CSV. */
  String word() {
    return word;
  }

  public String label() {
    return label;
  }

  Command command(ObjectNode shared, int seedCount) {
    return CommandParser.parse(
        shared
            .deepCopy()
            .put("algorithm", algorithm.word())
            .put("crossLayer", crossLayer.word())
            .put("seedCount", seedCount));
  }
}
