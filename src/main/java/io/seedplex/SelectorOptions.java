package io.seedplex;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.events.Json;
import io.seedplex.model.AccountId;

/**
 * A selection of people. Each method but {@link #not} adds people to the selection, and every
 * method returns this object.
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

  /** Adds those who adopted the item. */
  public SelectorOptions item(String item) {
    return add("items", item);
  }

  /** Adds the seeds of the campaign's latest result. */
  public SelectorOptions campaign(String campaign) {
    return add("campaigns", campaign);
  }

  /**
   * Adds to this selection the people who are in every one of {@code selections}. Further calls
   * narrow that same group.
   */
  public SelectorOptions all(SelectorOptions... selections) {
    for (SelectorOptions selection : selections) {
      add("all", selection.toJson());
    }
    return this;
  }

  /** Takes these people out of the selection, or out of everybody if nobody was added to it. */
  public SelectorOptions not(SelectorOptions people) {
    json.set("not", people.toJson());
    return this;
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
