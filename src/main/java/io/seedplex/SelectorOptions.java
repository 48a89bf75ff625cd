package io.seedplex;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.events.Json;
import io.seedplex.model.AccountId;

/**
 * Matches each person who has one of these ids, one of these tags, or an id in one of these layers.
 * Each method adds to the match, and returns this object.
 */
public final class SelectorOptions {
  private final ObjectNode json = Json.MAPPER.createObjectNode();

  /** Matches nobody. */
  public SelectorOptions() {}

  public SelectorOptions account(AccountId account) {
    return add("accounts", account);
  }

  public SelectorOptions tag(String tag) {
    return add("tags", tag);
  }

  public SelectorOptions layer(String layer) {
    return add("layers", layer);
  }

  ObjectNode toJson() {
    return json.deepCopy();
  }

  private SelectorOptions add(String field, Object value) {
    json.withArrayProperty(field)
        .add(Json.MAPPER.<JsonNode>valueToTree(requireNonNull(value, field)));
    return this;
  }
}
