package io.seedplex.status;

import com.dynatrace.hash4j.hashing.Hashing;
import com.fasterxml.jackson.databind.JsonNode;
import io.seedplex.events.Json;
import java.time.Instant;
import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * A campaign's latest result as JSON, with the few values from it that lists, meters and {@link
 * SharedSeeds} need, so that none of them parses it again.
 *
 * @param accounts the sorted hashes of the accounts of the result's seeds
 */
public record LatestResult(
    byte[] json, String job, Instant createdAt, int seeds, double reach, long[] accounts) {
  static LatestResult of(byte[] json) {
    JsonNode result = Json.read(json, JsonNode.class);
    JsonNode seeds = result.path("seeds");
    return new LatestResult(
        json,
        result.path("id").asText(),
        Instant.parse(result.path("createdAt").asText()),
        seeds.size(),
        result.at("/reach/expected").asDouble(),
        seeds.valueStream().flatMapToLong(LatestResult::accountHashes).sorted().toArray());
  }

  static LongStream accountHashes(JsonNode seed) {
    return seed.path("accounts")
        .valueStream()
        .mapToLong(
            account ->
                Hashing.xxh3_64()
                    .hashStream()
                    .putString(account.path("layer").asText())
                    .putString(account.path("id").asText())
                    .getAsLong());
  }

  boolean hasAny(long[] accountHashes) {
    for (long hash : accountHashes) {
      if (Arrays.binarySearch(accounts, hash) >= 0) {
        return true;
      }
    }
    return false;
  }
}
