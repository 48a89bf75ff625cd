package io.seedplex.files;

import io.seedplex.files.text.FileLog;
import io.seedplex.graph.Layer;
import io.seedplex.graph.SortedIds;
import io.seedplex.model.AccountId;
import io.seedplex.model.InputException;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A table's ids that are no accounts. They are allowed, but a misspelt layer or id looks the same.
 */
final class UnknownIdCheck {
  private static final int MOST_LAYERS_NAMED = 5;
  private static final int MOST_COMPARED = 1000;
  private static final Pattern NUMBER = Pattern.compile("\\d++(\\.\\d++)?([eE]\\+?\\d\\d?)?");

  private final Map<String, Layer> layers;
  private final FileLog log;
  private final Set<String> otherLayers = new TreeSet<>();

  /** How often each was named, of those whose layer has edges. */
  private final Map<AccountId, Integer> mentions = new LinkedHashMap<>();

  private boolean twinFound;

  UnknownIdCheck(Map<String, Layer> layers, FileLog log) {
    this.layers = layers;
    this.log = log;
  }

  void check(AccountId account) {
    Layer layer = layers.get(account.layer());
    if (layer == null) {
      if (otherLayers.size() < MOST_LAYERS_NAMED) {
        otherLayers.add(account.layer());
      }
    } else if (layer.edges().accounts().indexOf(account.id()) < 0
        && mentions.merge(account, 1, Integer::sum) == 1
        && !twinFound
        && mentions.size() <= MOST_COMPARED) {
      noteTwin(account, layer.edges().accounts());
    }
  }

  /** Looks for the account that a slip of the hand or a spreadsheet has turned into this id. */
  private void noteTwin(AccountId stranger, SortedIds accounts) {
    String id = stranger.id();
    Stream.of(
            Normalizer.normalize(id, Normalizer.Form.NFKC),
            Normalizer.normalize(id, Normalizer.Form.NFD),
            id.toLowerCase(Locale.ROOT),
            NUMBER.matcher(id).matches()
                ? new BigDecimal(id).stripTrailingZeros().toPlainString()
                : id)
        .filter(twin -> accounts.indexOf(twin) >= 0)
        .findFirst()
        .ifPresent(
            twin -> {
              twinFound = true;
              log.note(
                  "ids such as %s look like an account, %s, but are other text"
                      .formatted(stranger, InputException.quote(twin)));
            });
  }

  void report() {
    mentions.keySet().stream()
        .findFirst()
        .ifPresent(first -> log.count("ids without an edge, such as " + first, mentions.size()));
    for (String other : otherLayers) {
      String hint =
          LayerNames.like(other, layers.keySet()).stream()
              .map(name -> " (though one is named " + InputException.quote(name) + ")")
              .findFirst()
              .orElse("");
      log.note("no layer with edges is named " + InputException.quote(other) + hint);
    }
  }

  /**
   * One with more links than there are layers is likely a word for "unknown", which joins them all.
   */
  void reportBusiest() {
    if (mentions.isEmpty()) {
      return;
    }
    Map.Entry<AccountId, Integer> busiest =
        Collections.max(mentions.entrySet(), Map.Entry.comparingByValue());
    if (busiest.getValue() > layers.size()) {
      log.note(
          "%s has no edge, yet its %s links make one person of all that they join"
              .formatted(busiest.getKey(), FileLog.digits(busiest.getValue())));
    }
  }
}
