package io.seedplex.service;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static org.junit.jupiter.api.Assumptions.assumeFalse;

import io.seedplex.kafka.Topic;
import io.seedplex.settings.Keys;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Runs the example subscribers under docs/examples in the way that their comments describe. */
class SubscriberExamplesIT {
  @TempDir Path folder;

  @Test
  void inJava() throws Exception {
    assertPrintsEachResult(
        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
        "-cp",
        "target/seedplex.jar",
        "docs/examples/Subscriber.java");
  }

  @Test
  void inPython() throws Exception {
    String python = System.getProperty("seedplex.python", "");
    assumeFalse(python.isEmpty(), "-Dseedplex.python names no Python with confluent-kafka");
    assertPrintsEachResult(python, "docs/examples/subscriber.py");
  }

  private void assertPrintsEachResult(String... program) throws Exception {
    try (TestInstallation install = new TestInstallation(folder, Map.of())) {
      TestHttpClient http = install.start("a");
      http.events("{\"type\":\"edge\",\"layer\":\"mail\",\"source\":\"ann\",\"target\":\"bo\"}");
      http.recompute("{\"id\":\"c-1\",\"campaign\":\"spring\",\"seedCount\":1}");
      List<String> command = new ArrayList<>(List.of(program));
      command.add(install.settings().get(Keys.BOOTSTRAP_SERVERS));
      command.add(install.clients().topics().name(Topic.SEEDS));
      Process subscriber =
          new ProcessBuilder(command)
              .redirectErrorStream(true)
              .redirectOutput(folder.resolve("out").toFile())
              .start();
      try {
        awaitLines("spring: new result c-1", "  1. [{\"layer\":\"mail\",\"id\":\"ann\"}]");
        http.events("{\"type\":\"account\",\"layer\":\"mail\",\"id\":\"ann\",\"op\":\"erase\"}");
        awaitLines("spring: redacted result c-1");
        http.delete("/admin/campaigns/spring");
        awaitLines("spring: redacted result c-1", "spring: deleted");
      } finally {
        subscriber.destroyForcibly().waitFor();
      }
    }
  }

  private void awaitLines(String... lines) {
    await()
        .atMost(Duration.ofMinutes(2))
        .untilAsserted(
            () -> assertThat(Files.readAllLines(folder.resolve("out"))).containsSequence(lines));
  }
}
