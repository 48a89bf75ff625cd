package io.seedplex.events;

import io.seedplex.model.Command;
import io.seedplex.model.InputException;
import io.seedplex.model.LayerDefinition;
import java.time.Instant;
import java.util.function.Supplier;

/**
 * A fuzzing target for Jazzer. For any bytes, each parser must either refuse them with a one-line
 * error, or return a value that is unchanged by being stored and read again.
 */
public final class EventsFuzzer {
  private EventsFuzzer() {}

  public static void fuzzerTestOneInput(byte[] input) {
    refusedOrDone(() -> EventSplitter.split(input).forEach(EventsFuzzer::parseAsEverything));
    EventSplitter.forEachLine(
        input, (line, number) -> refusedOrDone(() -> EventParser.parse(null, line, 0)));
  }

  private static void parseAsEverything(byte[] json) {
    for (Event.Type type : Event.Type.values()) {
      refusedOrDone(
          () -> {
            if (EventParser.parse(type, json, 0).event() instanceof Event.DeclareLayer declare) {
              same(
                  declare.definition(),
                  () -> Json.read(Json.write(declare.definition()), LayerDefinition.class));
            }
          });
    }
    refusedOrDone(
        () -> {
          Command command = CommandParser.parse(json);
          same(command, () -> Json.read(Json.write(command), Command.class));
          same(command, () -> CommandParser.withId(command, command.id()));
        });
    refusedOrDone(
        () -> {
          Campaign campaign = Campaign.parse("c", Json.parse(json));
          if (campaign.schedule() == null) {
            return;
          }
          Instant now = Instant.parse("2027-03-28T00:59:59.500Z");
          Instant first = campaign.parsedSchedule().firstRun(now);
          same(true, () -> campaign.parsedSchedule().nextRun(first, first).isAfter(first));
        });
  }

  private static void same(Object expected, Supplier<Object> actual) {
    try {
      if (!expected.equals(actual.get())) {
        throw new AssertionError(expected + " came back as " + actual.get());
      }
    } catch (InputException e) {
      throw new AssertionError("accepted once, and then refused", e);
    }
  }

  private static void refusedOrDone(Runnable parse) {
    try {
      parse.run();
    } catch (InputException e) {
      if (e.getMessage().isBlank() || e.getMessage().lines().count() > 1) {
        throw new AssertionError("no clear cause: " + e.getMessage(), e);
      }
    }
  }
}
