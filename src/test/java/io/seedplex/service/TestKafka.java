package io.seedplex.service;

import io.seedplex.broker.EmbeddedBroker;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.kafka.common.utils.AppInfoParser;
import org.apache.kafka.common.utils.Utils;
import org.testcontainers.DockerClientFactory;
import org.testcontainers.kafka.KafkaContainer;

/**
 * The Kafka broker that all integration tests of one process share. It runs in a container if
 * Docker is available, and is the embedded broker otherwise.
 */
public final class TestKafka {
  /** If this system property is true, the tests fail without Docker instead of falling back. */
  static final String DOCKER_REQUIRED = "seedplex.docker.required";

  private TestKafka() {}

  /** Holds the address, so that the broker starts only when a test first asks for it. */
  private static final class Started {
    static final String BOOTSTRAP_SERVERS =
        usesContainer(
                DockerClientFactory.instance().isDockerAvailable(),
                Boolean.getBoolean(DOCKER_REQUIRED))
            ? container()
            : embedded();
  }

  public static String bootstrapServers() {
    return Started.BOOTSTRAP_SERVERS;
  }

  static boolean usesContainer(boolean dockerAvailable, boolean dockerRequired) {
    if (dockerRequired && !dockerAvailable) {
      throw new IllegalStateException(
          DOCKER_REQUIRED + " is set, but Testcontainers found no Docker engine");
    }
    return dockerAvailable;
  }

  private static String container() {
    KafkaContainer kafka = new KafkaContainer("apache/kafka:" + AppInfoParser.getVersion());
    kafka.start();
    return kafka.getBootstrapServers();
  }

  private static String embedded() {
    try {
      Path folder = Files.createTempDirectory("seedplex-kafka");
      EmbeddedBroker broker = new EmbeddedBroker(folder, 0);
      Runtime.getRuntime()
          .addShutdownHook(
              new Thread(
                  () -> {
                    broker.close();
                    try {
                      Utils.delete(folder.toFile());
                    } catch (IOException e) {
                      throw new UncheckedIOException(e);
                    }
                  }));
      return broker.bootstrapServers();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
