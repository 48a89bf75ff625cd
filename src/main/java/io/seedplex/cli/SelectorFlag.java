package io.seedplex.cli;

import static io.seedplex.model.InputException.quote;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.events.CommandParser;
import io.seedplex.events.Json;
import io.seedplex.model.AccountId;
import io.seedplex.model.InputException;
import io.seedplex.model.Selector;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * The reader of a flag that selects people, such as {@code --exclude}. Each of its values adds
 * people, except that the values after {@code all=} must all match, and those after {@code not=}
 * are taken out of the rest.
 *
 * @param field the command's field, which is also the flag's name
 */
record SelectorFlag(String field) {
  /** The selector's list to which a value with each prefix adds. */
  private static final Map<String, String> LISTS =
      Map.of("tag=", "tags", "layer=", "layers", "item=", "items", "campaign=", "campaigns");

  private static final String ALL = "all=";
  private static final String NOT = "not=";

  /** Returns the selector that these values make, as JSON. */
  ObjectNode read(List<String> values) {
    List<Selector> any = new ArrayList<>();
    List<Selector> all = new ArrayList<>();
    List<Selector> not = new ArrayList<>();
    for (String value : values) {
      if (value.startsWith(ALL)) {
        all.add(one(value.substring(ALL.length())));
      } else if (value.startsWith(NOT)) {
        not.add(one(value.substring(NOT.length())));
      } else {
        any.add(one(value));
      }
    }
    if (!all.isEmpty()) {
      any.add(Selector.allOf(all));
    }
    ObjectNode json =
        Json.MAPPER.valueToTree(
            any.size() == 1 && not.isEmpty() ? any.get(0) : Selector.anyOf(any));
    if (!not.isEmpty()) {
      if (json.isEmpty() && !any.isEmpty()) {
        json.putArray("accounts"); // Without any list, it would start from everybody.
      }
      json.set("not", Json.MAPPER.valueToTree(Selector.anyOf(not)));
    }
    return json;
  }

  private Selector one(String who) {
    ObjectNode json = Json.MAPPER.createObjectNode();
    String prefix = who.substring(0, who.indexOf('=') + 1);
    int colon = who.indexOf(':');
    if (who.startsWith("{")) {
      // A list with one entry may be given as that entry.
      CommandFlags.parse("--" + field, who)
          .forEachEntry(
              (name, value) ->
                  json.set(
                      name,
                      value.isArray() || name.equals("not") ? value : json.arrayNode().add(value)));
    } else if (LISTS.containsKey(prefix)) {
      json.putArray(LISTS.get(prefix)).add(who.substring(prefix.length()));
    } else if (colon > 0 && !prefix.equals(ALL) && !prefix.equals(NOT)) {
      return Selector.of(List.of(new AccountId(who.substring(0, colon), who.substring(colon + 1))));
    } else {
      throw new InputException(
          "--%s takes LAYER:ID, tag=TAG, layer=LAYER, item=ITEM, campaign=NAME or JSON, alone or after all= or not=, and not %s"
              .formatted(field, quote(who)));
    }
    return CommandParser.selector(field, json);
  }
}
