package io.seedplex.events;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;

/**
 * JSON Merge Patch (RFC 7396). A patch's objects are merged field by field, its nulls remove
 * fields, and any other value replaces what was there.
 */
final class MergePatch {
  private MergePatch() {}

  /** Returns a patched copy, and changes neither argument. */
  static ObjectNode apply(JsonNode target, ObjectNode patch) {
    ObjectNode merged = Json.MAPPER.createObjectNode();
    target.forEachEntry(merged::set);
    patch.forEachEntry(
        (name, value) -> {
          if (value.isNull()) {
            merged.remove(name);
          } else {
            merged.set(
                name, value instanceof ObjectNode inner ? apply(merged.path(name), inner) : value);
          }
        });
    return merged;
  }
}
