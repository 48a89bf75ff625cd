package io.seedplex.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import java.io.File;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class TestKafkaTest {
  @Test
  void aContainerIsUsedWheneverDockerIsAvailable() {
    assertThat(TestKafka.usesContainer(true, true)).isTrue();
    assertThat(TestKafka.usesContainer(true, false)).isTrue();
  }

  @Test
  void theEmbeddedBrokerStandsInOnlyIfDockerIsNotRequired() {
    assertThat(TestKafka.usesContainer(false, false)).isFalse();
    assertThatThrownBy(() -> TestKafka.usesContainer(false, true))
        .hasMessageContainingAll("Docker", TestKafka.DOCKER_REQUIRED);
  }

  /** A misspelled property would be ignored, and the fallback would again go unnoticed. */
  @Test
  void theWorkflowRequiresDockerOnAJobThatRunsOutsideAContainer() throws IOException {
    JsonNode job =
        new YAMLMapper().readTree(new File(".github/workflows/ci.yml")).at("/jobs/testcontainers");

    assertThat(job.has("container")).isFalse();
    assertThat(job.findValuesAsText("run"))
        .anySatisfy(step -> assertThat(step).contains("-D" + TestKafka.DOCKER_REQUIRED + "=true"));
  }
}
