package io.seedplex.stream.coordinator.jobs;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.events.Json;
import io.seedplex.model.Command;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** Takes erased ids out of a JSON document: from its lists of accounts, and from its sentences. */
final class Redactor {
  /** What stands between the two quoted parts of {@link AccountId#toString}. */
  private static final String BETWEEN = "\" in \"";

  private static final int LONGEST_QUOTE = 170;

  private final BiPredicate<String, String> erased;

  /** {@code erased} takes a layer and an id. */
  Redactor(BiPredicate<String, String> erased) {
    this.erased = erased;
  }

  /**
   * A result without erased ids, or null if it has none. Seeds that are left with no id are
   * counted.
   */
  byte @Nullable [] ofResult(byte[] json) {
    ObjectNode before = Json.read(json, ObjectNode.class);
    ObjectNode after = (ObjectNode) of(before);
    after.set(
        "warnings",
        Json.MAPPER.valueToTree(
            before.path("warnings").valueStream().map(warning -> of(warning.asText())).toList()));
    if (after.equals(before)) {
      return null;
    }
    int seeds = countRemoved(before, after, "/seeds");
    if (seeds > 0) {
      if (!after.has("erasedSeeds")) {
        after
            .withArrayProperty("warnings")
            .add(
                "some seeds have been erased since this result was made; its reach still counts them");
      }
      after.put("erasedSeeds", after.path("erasedSeeds").asInt() + seeds);
    }
    if (after.get("changes") instanceof ObjectNode changes) {
      changes.put(
          "erased",
          changes.path("erased").asInt()
              + countRemoved(before, after, "/changes/added")
              + countRemoved(before, after, "/changes/removed"));
    }
    return Json.write(after);
  }

  Command of(Command command) {
    return Json.MAPPER.convertValue(of(Json.MAPPER.<JsonNode>valueToTree(command)), Command.class);
  }

  /** A copy without the erased accounts, and without the seeds that had no others. */
  private JsonNode of(JsonNode node) {

    if (node.isArray()) {
      return Json.MAPPER
          .createArrayNode()
          .addAll(node.valueStream().filter(each -> !isErased(each)).map(this::of).toList());
    }
    if (node.isObject()) {
      ObjectNode copy = Json.MAPPER.createObjectNode();
      node.forEachEntry((name, value) -> copy.set(name, of(value)));
      return copy;
    }
    return node;
  }

  String of(String sentence) {
    String text = sentence;
    for (int middle = text.indexOf(BETWEEN);
        middle >= 0;
        middle = text.indexOf(BETWEEN, middle + 1)) {
      int start = startOfErased(text, middle);
      if (start >= 0) {
        String kind = isInexact(text.substring(start + 1, middle)) ? "an id" : "an erased id";
        text = text.substring(0, start) + kind + text.substring(middle + 1);
        middle = start;
      }
    }
    return text;
  }

  /** An id or a layer may hold quotes itself, so every pair of quotes nearby is tried. */
  private int startOfErased(String text, int middle) {
    int layer = middle + BETWEEN.length();
    for (int start = text.lastIndexOf('"', middle - 1);
        start >= Math.max(0, middle - LONGEST_QUOTE);
        start = text.lastIndexOf('"', start - 1)) {
      String id = text.substring(start + 1, middle);
      for (int end = text.indexOf('"', layer);
          end >= 0 && end <= layer + LONGEST_QUOTE;
          end = text.indexOf('"', end + 1)) {
        if (isInexact(id) || erased.test(text.substring(layer, end), id)) {
          return start;
        }
      }
    }
    return -1;
  }

  /**
   * An id that quoting may have cut short or blanked in part cannot be looked up, so it goes too.
   */
  private static boolean isInexact(String quoted) {
    return quoted.endsWith("...") || quoted.contains("?");
  }

  private boolean isErased(JsonNode node) {
    if (node.has("layer") && node.has("id")) {
      return erased.test(node.get("layer").asText(), node.get("id").asText());
    }
    return node.has("rank")
        && !node.path("accounts").isEmpty()
        && node.path("accounts").valueStream().allMatch(this::isErased);
  }

  private static int countRemoved(JsonNode before, JsonNode after, String path) {
    return before.at(path).size() - after.at(path).size();
  }
}
