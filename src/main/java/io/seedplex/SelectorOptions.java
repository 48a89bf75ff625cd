package io.seedplex;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.events.Json;
import io.seedplex.model.AccountId;

/**
 * A selection of people. It matches each person who has one of the given ids, one of the given
 * tags, or an id in one of the given layers. Each method adds to the selection and returns this
 * object.
 */
public final class SelectorOptions {
  private final ObjectNode json = Json.MAPPER.createObjectNode();

  /** Creates a selection that matches nobody. */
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
