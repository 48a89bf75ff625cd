package io.seedplex.files;

import static io.seedplex.model.InputException.quote;

import io.seedplex.files.text.FileLog;
import io.seedplex.graph.Layer;
import io.seedplex.graph.SortedIds;
import io.seedplex.model.AccountId;
import java.math.BigDecimal;
import java.text.Normalizer;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/**
 * A check for ids in a table that are not accounts of their layer. Such ids are allowed, but a
 * misspelt layer or id looks just the same, so they are pointed out in the report on the file.
 */
final class UnknownIdCheck {
  private static final int MAX_LAYERS_NAMED = 5;
  private static final int MAX_IDS_COMPARED = 1000;
  private static final Pattern NUMBER = Pattern.compile("\\d++(\\.\\d++)?([eE]\\+?\\d\\d?)?");

  private final Map<String, Layer> layers;
  private final FileLog log;
  private final Set<String> unknownLayers = new TreeSet<>();

  /** How often each unknown id occurs. Ids in layers that have no edges are not counted. */
  private final Map<AccountId, Integer> mentions = new LinkedHashMap<>();

  private boolean similarAccountNoted;

  UnknownIdCheck(Map<String, Layer> layers, FileLog log) {
    this.layers = layers;
    this.log = log;
  }

  void check(AccountId account) {
    Layer layer = layers.get(account.layer());
    if (layer == null) {
      checkLayer(account.layer());
    } else if (layer.edges().accounts().indexOf(account.id()) < 0
        && mentions.merge(account, 1, Integer::sum) == 1
        && !similarAccountNoted
        && mentions.size() <= MAX_IDS_COMPARED) {
      noteSimilarAccount(account, layer.edges().accounts());
    }
  }

  void checkLayer(String layer) {
    if (!layers.containsKey(layer) && unknownLayers.size() < MAX_LAYERS_NAMED) {
      unknownLayers.add(layer);
    }
  }

  /**
   * Looks for an account of which this id may be a mangled form: "Ann" for "ann", "17.0" for "17",
   * or the same letters in another Unicode form.
   */
  private void noteSimilarAccount(AccountId unknown, SortedIds accounts) {
    String id = unknown.id();
    boolean isNumber = NUMBER.matcher(id).matches();
    List<String> variants =
        List.of(
            Normalizer.normalize(id, Normalizer.Form.NFKC),
            Normalizer.normalize(id, Normalizer.Form.NFD),
            id.toLowerCase(Locale.ROOT),
            isNumber ? new BigDecimal(id).stripTrailingZeros().toPlainString() : id);
    for (String variant : variants) {
      if (!similarAccountNoted && accounts.indexOf(variant) >= 0) {
        similarAccountNoted = true;
        log.note(
            "ids such as %s look like an account, %s, but are other text"
                .formatted(unknown, quote(variant)));
      }
    }
  }

  /**
   * Tells the user about the unknown ids and layers. Call it once the whole table has been checked.
   */
  void report() {
    mentions.keySet().stream()
        .findFirst()
        .ifPresent(first -> log.count("ids without an edge, such as " + first, mentions.size()));
    for (String other : unknownLayers) {
      List<String> similar = LayerNames.matching(other, layers.keySet());
      String hint = similar.isEmpty() ? "" : " (though one is named " + quote(similar.get(0)) + ")";
      log.note("no layer with edges is named " + quote(other) + hint);
    }
  }

  /**
   * Points out an unknown id that has more links than there are layers. It is probably a
   * placeholder such as "tbd", and it joins everyone it is linked to into one person.
   */
  void reportMostLinked() {
    if (mentions.isEmpty()) {
      return;
    }
    Map.Entry<AccountId, Integer> top =
        Collections.max(mentions.entrySet(), Map.Entry.comparingByValue());
    if (top.getValue() > layers.size()) {
      log.note(
          "%s has no edge, yet its %s links make one person of all that they join"
              .formatted(top.getKey(), FileLog.formatCount(top.getValue())));
    }
  }
}
