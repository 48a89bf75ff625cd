package io.seedplex.cli;

import io.seedplex.kafka.KafkaClients;
import io.seedplex.service.Logging;
import io.seedplex.settings.Keys;
import io.seedplex.settings.Settings;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How to reach Kafka, and any other setting. */
final class KafkaFlags {
  @Option(
      names = "--bootstrap-servers",
      paramLabel = "HOST:PORT",
      description = "The Kafka brokers. By default, the embedded one of `serve`.")
  @Nullable String bootstrapServers;

  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description = "A properties file for every Kafka client, such as for TLS and SASL.")
  @Nullable Path kafkaConfig;

  @Mixin SettingFlags others = new SettingFlags();

  Settings settings() {
    Map<String, String> given = new HashMap<>();
    if (kafkaConfig != null) {
      Settings.read(kafkaConfig)
          .forEach(
              (key, value) ->
                  given.put(
                      key.equals("bootstrap.servers")
                          ? Keys.BOOTSTRAP_SERVERS.key()
                          : Keys.KAFKA_PREFIX + key,
                      value));
    }
    return others.over(given).with(Keys.BOOTSTRAP_SERVERS, bootstrapServers);
  }

  /** For a subcommand that talks to a running service. */
  KafkaClients clients() {
    Settings settings = settings();
    if (settings.isSet(Keys.LOG_LEVEL)) {
      Logging.start(settings);
    }
    return new KafkaClients(
        settings.withDefault(Keys.BOOTSTRAP_SERVERS, "127.0.0.1:" + settings.get(Keys.KAFKA_PORT)));
  }
}
