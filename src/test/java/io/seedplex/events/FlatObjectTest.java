package io.seedplex.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.seedplex.model.InputException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

/** Checks the fast parser of edge events against Jackson, on random and damaged events. */
class FlatObjectTest {
  private static final List<String> NAMES =
      List.of("layer", "source", "target", "weight", "time", "op", "eventId", "other");
  private static final List<String> VALUES =
      List.of(
          "\"a\"",
          "\"add\"",
          "\"REMOVE\"",
          "\"\"",
          "\"é\"",
          "\"a\\\"b\"",
          "\"\\u0041\"",
          "\"a\tb\"",
          "\"\u007f\"",
          "\"2027-03-01\"",
          "\"1.5\"",
          "7",
          "0",
          "007",
          "-1",
          "0.25",
          "1.",
          ".5",
          "1e3",
          "1.5E-2",
          "0.30000000000000004",
          "1234567890123456789012",
          "9".repeat(400),
          "null",
          "true",
          "[]",
          "{}");
  private static final String NOISE = " \n,:{}\"\\0.e";

  @Test
  void bothParsersGiveTheSameEdgeOrTheSameError() {
    Random random = new Random(1);
    int edges = 0;
    for (int i = 0; i < 30_000; i++) {
      byte[] json = event(random).getBytes(UTF_8);
      Object full = outcome(() -> EdgeParser.parseWithJackson(json, 5));
      assertThat(outcome(() -> EdgeParser.parse(json, 5)))
          .as(new String(json, UTF_8))
          .isEqualTo(full);
      edges += full instanceof ParsedEvent ? 1 : 0;
    }
    assertThat(edges).isBetween(5_000, 25_000);
  }

  @Test
  void anOrdinaryEventNeedsNoFallbackToJackson() {
    List<String> fields = new ArrayList<>();
    FlatObject.Reader reader =
        new FlatObject.Reader() {
          @Override
          public boolean text(String name, String value) {
            return fields.add(name + "=" + value);
          }

          @Override
          public boolean number(String name, String digits, boolean isInteger) {
            return fields.add(name + (isInteger ? "#" : "~") + digits);
          }
        };
    byte[] json = "{\"a\": \"x y\", \"b\": 12,\"a\":0.5}\n".getBytes(UTF_8);

    assertThat(FlatObject.read(json, new String[] {"a", "b"}, reader)).isTrue();
    assertThat(fields).containsExactly("a=x y", "b#12", "a~0.5");
  }

  private static String event(Random random) {
    StringBuilder json = new StringBuilder("{\"layer\":\"l\", \"source\": 1,\"target\":\"t\"");
    for (int more = random.nextInt(3); more > 0; more--) {
      json.append(",\"").append(NAMES.get(random.nextInt(NAMES.size()))).append("\":");
      json.append(VALUES.get(random.nextInt(VALUES.size())));
    }
    json.append('}');
    int at = random.nextInt(json.length());
    return switch (random.nextInt(6)) {
      case 0 -> json.insert(at + 1, NOISE.charAt(random.nextInt(NOISE.length()))).toString();
      case 1 -> json.deleteCharAt(at).toString();
      case 2 -> json.substring(0, at);
      default -> json.toString();
    };
  }

  private static Object outcome(Supplier<ParsedEvent> parse) {
    try {
      return parse.get();
    } catch (InputException e) {
      return e.getMessage();
    }
  }
}
