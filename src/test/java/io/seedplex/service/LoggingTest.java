package io.seedplex.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.seedplex.events.Json;
import io.seedplex.settings.Keys;
import io.seedplex.settings.Settings;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/** Each test starts a process of its own, since a process chooses its log format only once. */
class LoggingTest {
  @TempDir Path folder;

  /** Takes the format, and logs several lines of which only one may be written. */
  static final class Program {
    private Program() {}

    public static void main(String[] args) {
      LoggerFactory.getLogger("io.seedplex.Queue").error("before the start");
      Logging.start(Settings.of(Map.of()).with(Keys.LOG_FORMAT, args[0]));
      LoggerFactory.getLogger("org.apache.kafka.Client").warn("from a library");
      LoggerFactory.getLogger("io.seedplex.Queue").debug("below the level");
      MDC.put("job", "c-17");
      LoggerFactory.getLogger("io.seedplex.Queue").info("campaign {}: done", "café");
    }
  }

  @Test
  void textHasOneLineForEachMessage() {
    assertThat(log("text")).matches("\\d{4}-\\S+ INFO  Queue job=c-17: campaign café: done\\R");
  }

  @Test
  void jsonHasOneObjectForEachMessage() {
    JsonNode line = Json.parse(log("json").getBytes(UTF_8));

    assertThat(line.fieldNames())
        .toIterable()
        .containsExactly(
            "timestamp",
            "level",
            "threadName",
            "loggerName",
            "mdc",
            "formattedMessage",
            "throwable");
    assertThat(line.get("formattedMessage").asText()).isEqualTo("campaign café: done");
    assertThat(line.at("/mdc/job").asText()).isEqualTo("c-17");
  }

  private String log(String format) {
    try (JvmProcess process =
        new JvmProcess(64, folder.resolve("log"), Program.class, List.of(format))) {
      assertThat(process.awaitExit()).as(process.log()).isZero();
      return process.log();
    }
  }
}
