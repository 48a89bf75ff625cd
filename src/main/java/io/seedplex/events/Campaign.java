package io.seedplex.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.model.Command;
import io.seedplex.model.InputException;
import io.seedplex.model.Limits;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A standing campaign, which is a command that runs again on a schedule.
 *
 * @param command has the campaign's name as its id; {@link #commandForJob} gives each run its own
 *     id
 * @param schedule a period or a cron line, as {@link Schedule} reads it
 */
public record Campaign(Command command, String schedule, @Nullable String timeZone) {
  /** Reads {@code {"command": ..., "schedule": ..., "timeZone": ...}}. */
  public static Campaign parse(String name, JsonNode json) {
    Limits.name("a campaign's name", name);
    JsonFields fields = new JsonFields(json, "a campaign");
    JsonNode given = requireNonNullElse(fields.node("command"), Json.MAPPER.createObjectNode());
    String schedule = fields.required("schedule", JsonFields::name);
    String timeZone = fields.optional("timeZone", JsonFields::name);
    fields.refuseOthers();
    Schedule.parse(schedule, timeZone);

    JsonFields command = new JsonFields(given, "command");
    if (command.node("id") != null) {
      throw new InputException(
          "a standing campaign's command has no id, since each run gets its own");
    }
    if (!command.orElse("campaign", JsonFields::name, name).equals(name)) {
      throw new InputException(
          "the command names another campaign than " + InputException.quote(name));
    }
    return new Campaign(
        CommandParser.parse(((ObjectNode) given).deepCopy().put("id", name).put("campaign", name)),
        schedule,
        timeZone);
  }

  /** Reads a JSON object with a campaign under each name. {@code what} names it in an error. */
  public static List<Campaign> parseAll(String what, String json) {
    try {
      JsonNode all = Json.parse(EventParser.checkSize(json.getBytes(UTF_8)));
      if (!all.isObject()) {
        throw new InputException("it must be a JSON object with a campaign under each name");
      }
      return all.propertyStream().map(each -> parse(each.getKey(), each.getValue())).toList();
    } catch (InputException e) {
      throw new InputException(what + ": " + e.getMessage(), e);
    }
  }

  public String name() {
    return command.campaign();
  }

  public Schedule parsedSchedule() {
    return Schedule.parse(schedule, timeZone);
  }

  /** Returns the command for one run of the campaign, under that job's id. */
  public Command commandForJob(String id) {
    return CommandParser.withId(command, id);
  }
}
