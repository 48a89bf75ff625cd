package io.seedplex.files;

import io.seedplex.model.InputException;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The names of layers, as people write them in tables and read them in messages. */
final class LayerNames {
  private static final Pattern NOT_LETTERS = Pattern.compile("\\P{L}+");
  private static final int MOST_LISTED = 20;

  private LayerNames() {}

  /** The layers of this name in any case, else those with it as a word: "Mail" for "mail log". */
  static List<String> like(String name, Set<String> layers) {
    List<String> equal = layers.stream().filter(name::equalsIgnoreCase).toList();
    return equal.isEmpty() && name.length() > 2
        ? layers.stream()
            .filter(layer -> NOT_LETTERS.splitAsStream(layer).anyMatch(name::equalsIgnoreCase))
            .toList()
        : equal;
  }

  static String listed(Collection<String> layers) {
    return layers.stream()
        .limit(MOST_LISTED)
        .map(InputException::quote)
        .collect(Collectors.joining(", "));
  }
}
