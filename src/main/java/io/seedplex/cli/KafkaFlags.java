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

/** The flags that say how to reach Kafka, together with the general settings flags. */
final class KafkaFlags {
  @Option(
      names = "--bootstrap-servers",
      paramLabel = "HOST:PORT",
      description = "The Kafka brokers. Default: the embedded broker that serve starts.")
  @Nullable String bootstrapServers;

  @Option(
      names = "--kafka-config",
      paramLabel = "FILE",
      description = "A properties file for every Kafka client, such as for TLS and SASL.")
  @Nullable Path kafkaConfig;

  @Mixin SettingFlags settingFlags = new SettingFlags();

  Settings settings() {
    Map<String, String> given = new HashMap<>();
    if (kafkaConfig != null) {
      Settings.readProperties(kafkaConfig)
          .forEach((key, value) -> given.put(settingFor(key), value));
    }
    return settingFlags.load(given).with(Keys.BOOTSTRAP_SERVERS, bootstrapServers);
  }

  private static String settingFor(String key) {
    return key.equals("bootstrap.servers") ? Keys.BOOTSTRAP_SERVERS.key() : Keys.KAFKA_PREFIX + key;
  }

  /**
   * Kafka clients for a subcommand that talks to a running service. Without brokers in the
   * settings, they look for the embedded broker on this machine.
   */
  KafkaClients clients() {
    Settings settings = settings();
    if (settings.isSet(Keys.LOG_LEVEL)) {
      Logging.start(settings);
    }
    return new KafkaClients(
        settings.withDefault(Keys.BOOTSTRAP_SERVERS, "127.0.0.1:" + settings.get(Keys.KAFKA_PORT)));
  }
}
