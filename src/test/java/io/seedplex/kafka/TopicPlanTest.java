package io.seedplex.kafka;

import static org.assertj.core.api.Assertions.assertThat;

import io.seedplex.settings.Keys;
import io.seedplex.settings.Settings;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class TopicPlanTest {
  private final TopicNames topics =
      new TopicNames(
          Settings.of(Map.of()).with(Keys.EDGE_TOPICS, "likes").with(Keys.EDGE_PARTITIONS, 4));

  @Test
  void theIntakesChangelogFitsTheWidestInputWhetherOrNotThatExists() {
    assertThat(planned(Map.of()))
        .containsEntry("likes", 4)
        .containsEntry(topics.name(Topic.INTAKE_STORE), 4);
    assertThat(planned(Map.of("likes", 9)))
        .doesNotContainKey("likes")
        .containsEntry(topics.name(Topic.INTAKE_STORE), 9);
  }

  private Map<String, Integer> planned(Map<String, Integer> existing) {
    return topics.plan(existing).stream()
        .collect(Collectors.toMap(TopicNames.Plan::name, TopicNames.Plan::partitions));
  }
}
