package io.seedplex.events;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.model.Command;
import io.seedplex.model.InputException;
import io.seedplex.model.Selector;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A command as it is sent to the service, where it may inherit from its campaign. The names of its
 * fields are a stored format.
 *
 * @param command what would run. Until {@link #inheriting} is called, it has only the fields that
 *     were sent.
 * @param defaultSeedCount whether the command's seed count was only filled in
 * @param patch the fields that were sent, if {@code inherit} was true; otherwise null
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record CommandRequest(
    Command command, boolean defaultSeedCount, @Nullable ObjectNode patch) {
  static final String INHERIT = "inherit";

  /** The selectors that add to the inherited ones, so that no patch can bring a person back. */
  private static final List<String> ADDITIVE = List.of("exclude", "converted");

  /** Returns a request for exactly this command. */
  public static CommandRequest of(Command command) {
    return new CommandRequest(command, false, null);
  }

  /**
   * Reads a command, and gives it a new id if it has none.
   *
   * @throws InputException naming the field that is unknown or wrong
   */
  public static CommandRequest parse(JsonNode json) {
    if (!new JsonFields(json, "a command").orElse(INHERIT, JsonFields::flag, false)) {
      return new CommandRequest(
          CommandParser.parse(json), CommandParser.fillsSeedCount(json), null);
    }
    CommandParser.checkDepth(json);
    ObjectNode patch = ((ObjectNode) json).deepCopy().without(INHERIT);
    CommandRequest alone = merge(Json.MAPPER.createObjectNode(), patch);
    patch.put("id", alone.command.id()).put("campaign", alone.command.campaign());
    return alone;
  }

  public static CommandRequest parse(byte[] json) {
    return parse(Json.parse(EventParser.checkSize(json)));
  }

  /**
   * Returns the request with its patch applied to a campaign's {@link
   * CommandParser#inheritedFields}. One without a patch is returned as it is.
   *
   * @throws InputException if the two do not make a valid command
   */
  public CommandRequest inheriting(ObjectNode stored) {
    try {
      return patch == null ? this : merge(stored, patch);
    } catch (InputException e) {
      throw new InputException("with the fields that it inherits, " + e.getMessage(), e);
    }
  }

  private static CommandRequest merge(ObjectNode stored, ObjectNode patch) {
    ObjectNode merged = MergePatch.apply(stored, patch);
    for (String field : ADDITIVE) {
      if (stored.hasNonNull(field)) {
        Selector selector = CommandParser.selector(field, stored.get(field));
        if (patch.hasNonNull(field)) {
          selector =
              Selector.anyOf(List.of(selector, CommandParser.selector(field, patch.get(field))));
        }
        merged.set(field, Json.MAPPER.valueToTree(selector));
      }
    }
    return new CommandRequest(
        CommandParser.parse(merged), CommandParser.fillsSeedCount(merged), patch);
  }
}
