package io.seedplex.settings;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SettingsTest {
  @Test
  void flagsWinOverTheEnvironmentWhichWinsOverTheFile(@TempDir Path folder) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("s.properties"),
            "\uFEFFseedplex.port=1\r\nseedplex.threads=1\r\nseedplex.jobs.queue-size = 1 \r\nseedplex.instance=\r\n");

    Settings settings =
        Settings.load(
            Map.of(
                "SEEDPLEX_CONFIG",
                file.toString(),
                "SEEDPLEX_PORT",
                "2",
                "SEEDPLEX_THREADS",
                "2",
                "SEEDPLEX_JOBS_QUEUE_SIZE",
                ""),
            Map.of("seedplex.port", "3"));

    assertThat(Stream.of(Keys.QUEUE_SIZE, Keys.THREADS, Keys.PORT).map(settings::get))
        .containsExactly(1, 2, 3);
    assertThat(settings.isSet(Keys.INSTANCE)).as("an empty value").isFalse();
  }

  @Test
  void kafkaVariablesPassThroughExceptTheEmbeddedPort() {
    Settings settings =
        Settings.load(
            Map.of(
                "SEEDPLEX_KAFKA_SECURITY_PROTOCOL",
                "SSL",
                "SEEDPLEX_KAFKA_PORT",
                "1",
                "SEEDPLEX_KAFKA_SSL_ENDPOINT_IDENTIFICATION_ALGORITHM",
                ""),
            Map.of());

    assertThat(settings.kafka())
        .isEqualTo(Map.of("security.protocol", "SSL", "ssl.endpoint.identification.algorithm", ""));
    assertThat(settings.get(Keys.KAFKA_PORT)).isOne();
  }

  @Test
  void aWrongKeyOrValueIsRefusedByName() {
    Settings.of(Map.of()).check();
    assertThatThrownBy(() -> Settings.load(Map.of("seedplex.prot", "1")))
        .hasMessageContaining("seedplex.prot");
    assertThatThrownBy(() -> Settings.of(Map.of("seedplex.jobs.time-limit", "soon")).check())
        .hasMessageContaining("seedplex.jobs.time-limit");
    assertThatThrownBy(() -> Settings.of(Map.of("seedplex.instance", "host:8080")).check())
        .hasMessageContaining("seedplex.instance");
  }
}
