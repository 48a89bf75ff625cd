package io.seedplex.events;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.seedplex.model.Command;
import io.seedplex.model.DroppedConstraints;
import io.seedplex.model.Selector;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class CommandRequestTest {
  private static final int TAGS = 4;

  @Test
  void anInheritedExclusionIsTheUnionAndDropsNothing() {
    Random random = new Random(1);
    for (int i = 0; i < 500; i++) {
      Selector stored = randomSelector(random, 2);
      Selector added = randomSelector(random, 2);
      ObjectNode fields =
          Json.MAPPER.createObjectNode().set("exclude", Json.MAPPER.valueToTree(stored));
      ObjectNode patch = json("{'inherit':true}").set("exclude", Json.MAPPER.valueToTree(added));

      Command merged = CommandRequest.parse(patch).inheriting(fields).command();

      for (int person = 0; person < 1 << TAGS; person++) {
        assertThat(matches(merged.exclude(), person))
            .as("%s or %s", fields, patch)
            .isEqualTo(matches(stored, person) || matches(added, person));
      }
      assertThat(DroppedConstraints.between(CommandParser.parse(fields), merged)).isEmpty();
    }
  }

  @Test
  void otherFieldsAreAMergePatch() {
    Command merged =
        CommandRequest.parse(
                json(
                    "{'inherit':true,'hops':null,'audience':{'tags':['b']},'overrides':{'x':{'model':'LT'}}}"))
            .inheriting(
                json(
                    "{'hops':2,'audience':{'tags':['a'],'layers':['x']},'overrides':{'x':{'weights':0.5}}}"))
            .command();

    assertThat(CommandParser.withId(merged, "c"))
        .isEqualTo(
            CommandParser.parse(
                json(
                    "{'id':'c','audience':{'tags':['b'],'layers':['x']},'overrides':{'x':{'model':'LT','weights':0.5}}}")));
  }

  /** Such a command can be read alone, but not once a message or a result holds it. */
  @Test
  void nestingNearTheLimitOfJsonIsRefused() {
    String nots = "{'not':".repeat(29) + "{}" + "}".repeat(29);
    String junk =
        "{'accounts':[{'layer':'x','id':'a','note':" + "[".repeat(26) + "]".repeat(26) + "}]}";

    for (Runnable reading :
        List.<Runnable>of(
            () -> CommandRequest.parse(json("{'exclude':" + nots + "}")),
            () -> CommandRequest.parse(json("{'inherit':true,'exclude':" + junk + "}")),
            () -> Campaign.checkPatch("c", json("{'command':{'exclude':" + junk + "}}")))) {
      assertThatThrownBy(reading::run).hasMessageContaining("limit of 24 levels");
    }
  }

  private static Selector randomSelector(Random random, int depth) {
    List<String> tags = random.ints(random.nextInt(3), 0, TAGS).mapToObj(String::valueOf).toList();
    List<Selector> all =
        Stream.generate(() -> randomSelector(random, depth - 1))
            .limit(depth == 0 ? 0 : random.nextInt(3))
            .toList();
    Selector not = depth > 0 && random.nextBoolean() ? randomSelector(random, depth - 1) : null;
    return new Selector(
        null, tags.isEmpty() ? null : tags, null, null, null, all.isEmpty() ? null : all, not);
  }

  /** A person is the set of their tags, with one bit for each. */
  private static boolean matches(Selector selector, int person) {
    boolean listed =
        selector.startsFromEverybody()
            || selector.tags().stream().anyMatch(tag -> (person >> Integer.parseInt(tag) & 1) == 1)
            || (!selector.all().isEmpty()
                && selector.all().stream().allMatch(each -> matches(each, person)));
    return listed && (selector.not() == null || !matches(selector.not(), person));
  }

  private static ObjectNode json(String text) {
    return (ObjectNode) Json.parse(text.replace('\'', '"').getBytes(UTF_8));
  }
}
