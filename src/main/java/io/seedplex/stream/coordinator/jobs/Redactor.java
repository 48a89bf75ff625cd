package io.seedplex.stream.coordinator.jobs;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.events.Json;
import io.seedplex.kafka.records.Job;
import io.seedplex.kafka.records.Outcome;
import io.seedplex.model.Command;
import io.seedplex.stream.coordinator.graph.ErasedIds;
import org.jspecify.annotations.Nullable;

/**
 * A filter that removes erased ids from results, outcomes, commands and error messages. It finds
 * them both in lists of accounts and quoted in sentences. Only the stream thread uses it.
 */
final class Redactor {
  /** The text between the quoted id and the quoted layer in {@link AccountId#toString}. */
  private static final String BETWEEN = "\" in \"";

  private static final int LONGEST_QUOTE = 170;

  private final ErasedIds erased;

  Redactor(ErasedIds erased) {
    this.erased = erased;
  }

  /**
   * Returns a result without erased ids, or null if it holds none. Seeds that lose all of their ids
   * are removed, and counted in {@code erasedSeeds}.
   */
  byte @Nullable [] ofResult(byte[] json) {
    ObjectNode before = Json.read(json, ObjectNode.class);
    ObjectNode after = ofResult(before);
    return after.equals(before) ? null : Json.write(after);
  }

  /** Returns a copy of a result, or of an entry of a history, without erased ids. */
  ObjectNode ofResult(ObjectNode before) {
    ObjectNode after = (ObjectNode) of(before);
    after.set(
        "warnings",
        Json.MAPPER.valueToTree(
            before.path("warnings").valueStream().map(warning -> of(warning.asText())).toList()));
    int seeds = countRemoved(before, after, "/seeds");
    if (seeds > 0) {
      if (after.path("erasedSeeds").asInt() == 0) {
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
    return after;
  }

  Outcome of(Outcome outcome) {
    byte[] redacted = ofResult(Json.write(outcome));
    return redacted == null ? outcome : Json.read(redacted, Outcome.class);
  }

  /** Returns a job without erased ids in its error. */
  Job of(Job job) {
    return job.error() == null
        ? job
        : job.finished(
            job.state(),
            new Job.Cause(of(job.error()), job.fault()),
            requireNonNull(job.finishedAt()));
  }

  /**
   * Returns a command without erased ids. A list that loses its last id stays as an empty one, so a
   * selector never comes to start from everybody, and no entry of {@code all} is lost.
   */
  Command of(Command command) {
    return Json.MAPPER.convertValue(of(Json.MAPPER.<JsonNode>valueToTree(command)), Command.class);
  }

  /** Returns a copy without erased accounts, and without the seeds that had no other accounts. */
  JsonNode of(JsonNode node) {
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

  /**
   * Returns the index of the quote that opens an erased id before {@code middle}, or -1. An id or a
   * layer may itself contain quotes, so every pair of quotes nearby is tried.
   */
  private int startOfErased(String text, int middle) {
    int layer = middle + BETWEEN.length();
    for (int start = text.lastIndexOf('"', middle - 1);
        start >= Math.max(0, middle - LONGEST_QUOTE);
        start = text.lastIndexOf('"', start - 1)) {
      String id = text.substring(start + 1, middle);
      for (int end = text.indexOf('"', layer);
          end >= 0 && end <= layer + LONGEST_QUOTE;
          end = text.indexOf('"', end + 1)) {
        if (isInexact(id) || erased.isErased(text.substring(layer, end), id)) {
          return start;
        }
      }
    }
    return -1;
  }

  /**
   * Returns whether quoting may have shortened the id or replaced some of its characters. Such an
   * id cannot be looked up, so it is removed as if it were erased.
   */
  private static boolean isInexact(String quoted) {
    return quoted.endsWith("...") || quoted.contains("?");
  }

  private boolean isErased(JsonNode node) {
    if (node.has("layer") && node.has("id")) {
      return erased.isErased(node.get("layer").asText(), node.get("id").asText());
    }
    return node.has("rank")
        && !node.path("accounts").isEmpty()
        && node.path("accounts").valueStream().allMatch(this::isErased);
  }

  private static int countRemoved(JsonNode before, JsonNode after, String path) {
    return before.at(path).size() - after.at(path).size();
  }
}
