package io.seedplex.status;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.events.Json;
import java.util.List;
import java.util.Map;

/**
 * The source of {@code alsoIn}, which names the other campaigns that have a person as a seed. It is
 * worked out whenever a result is fetched and is never stored. It is therefore always current, and
 * one campaign's new result makes no other campaign run or publish again.
 *
 * @param latest the latest results of the campaigns that the reader may know of, in the order of
 *     their names
 */
public record SharedSeeds(Map<String, LatestResult> latest) {
  /** Returns a stored result, with {@code alsoIn} on each seed and alternate that has any. */
  public JsonNode addTo(byte[] storedResult) {
    JsonNode result = Json.read(storedResult, JsonNode.class);
    String own = result.path("campaign").asText();
    List<Map.Entry<String, LatestResult>> others =
        latest.entrySet().stream().filter(each -> !each.getKey().equals(own)).toList();
    for (JsonNode seeds : List.of(result.path("seeds"), result.path("alternates"))) {
      for (JsonNode seed : seeds) {
        long[] accounts = LatestResult.accountHashes(seed).toArray();
        for (Map.Entry<String, LatestResult> other : others) {
          if (other.getValue().hasAny(accounts)) {
            ((ObjectNode) seed).withArrayProperty("alsoIn").add(other.getKey());
          }
        }
      }
    }
    return result;
  }
}
