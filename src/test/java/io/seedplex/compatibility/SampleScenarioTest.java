package io.seedplex.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.annotation.JsonTypeName;
import io.seedplex.kafka.message.Action;
import io.seedplex.kafka.message.Message;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Checks that the scenario is complete, since the next release's sample holds only what it writes.
 */
class SampleScenarioTest {
  @Test
  void itUsesEveryTopicStoreAndKindOfMessage(@TempDir Path scratch) throws IOException {
    try (RecordingTopology topology = new RecordingTopology(scratch)) {
      List<String> stores =
          SampleScenario.play(topology).stream().map(StoredRecord::place).toList();
      Set<String> shapes = RecordShapes.of(topology.records());

      Stream<String> changelogs =
          stores.stream()
              .map(store -> RecordingTopology.TOPICS.application() + "-" + store + "-changelog");
      assertThat(
              Stream.concat(changelogs, topology.records().stream().map(StoredRecord::place))
                  .distinct())
          .containsExactlyInAnyOrderElementsOf(RecordingTopology.TOPICS.all().keySet());
      assertThat(
              Stream.of(Message.class, Message.ToOwner.class, Message.Reply.class, Action.class)
                  .flatMap(type -> Arrays.stream(type.getPermittedSubclasses()))
                  .filter(Class::isRecord)
                  .map(SampleScenarioTest::storedName)
                  .filter(name -> shapes.stream().noneMatch(shape -> shape.endsWith(": " + name))))
          .isEmpty();
    }
  }

  private static String storedName(Class<?> type) {
    JsonTypeName name = type.getAnnotation(JsonTypeName.class);
    return name == null ? type.getSimpleName() : name.value();
  }
}
