package io.seedplex.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.seedplex.events.EventParser;
import io.seedplex.events.Json;
import io.seedplex.graph.Multiplex;
import io.seedplex.kafka.KafkaClients;
import io.seedplex.kafka.Topic;
import io.seedplex.kafka.TopicNames;
import io.seedplex.model.Command;
import io.seedplex.service.Logging;
import io.seedplex.service.Service;
import io.seedplex.settings.Keys;
import io.seedplex.settings.Settings;
import io.seedplex.status.ClusterStatus;
import io.seedplex.status.CoordinatorClient;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.utils.Utils;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
    name = "demo",
    description =
        "Run the whole service on an embedded broker: load a multiplex, send a command, and print what arrives on the seeds topic. Without INPUT, the multiplex is generated.")
final class DemoCommand extends JobCommand {
  @Mixin InputFlags input = new InputFlags();
  @Mixin ServerFlags server = new ServerFlags();
  @Mixin SettingFlags others = new SettingFlags();

  @Option(names = "--keep-running", description = "Stay up afterwards, with the console on --port.")
  boolean keepRunning;

  @Override
  void runJob() throws IOException {
    Command command = flags.command();
    Multiplex multiplex = input.isEmpty() ? DemoMultiplex.generate() : input.read(err());
    Settings given =
        server.over(others.over(Map.of())).withoutKafka().withDefault(Keys.LOG_LEVEL, "off");
    if (!keepRunning) {
      given = given.withDefault(Keys.PORT, 0).withDefault(Keys.KAFKA_PORT, 0);
    }
    given.check();
    Logging.start(given);
    Path scratch = Files.createTempDirectory("seedplex-demo");
    Service service = new Service(given.withDefault(Keys.DATA_DIR, scratch));
    try (ExitHook exit = new ExitHook(() -> stop(service, scratch))) {
      err().println("Starting Kafka and the service...");
      service.start();
      service.awaitReady();
      KafkaClients clients = new KafkaClients(service.settings());
      LoadCommand.send(multiplex, clients, err());
      multiplex = null; // The service has its own copy, and may need the room.
      print(recompute(command, clients, service.coordinator(), err()));
      if (keepRunning) {
        exit.expectSignal();
        String where = ServerFlags.describe(service.settings());
        err().println("Still running: " + where + ". Ctrl-C stops it.");
        throw service.awaitFatalError();
      }
    }
  }

  /** Does what a campaign system would: writes to the commands topic, and reads the seeds topic. */
  private static byte[] recompute(
      Command command, KafkaClients clients, CoordinatorClient coordinator, PrintWriter err) {
    TopicNames topics = clients.topics();
    try (Producer<byte[], byte[]> producer = clients.producer(Map.of());
        KafkaConsumer<byte[], byte[]> consumer =
            clients.consumer(Map.of(ConsumerConfig.FETCH_MAX_WAIT_MS_CONFIG, 20))) {
      List<TopicPartition> seeds = List.of(new TopicPartition(topics.name(Topic.SEEDS), 0));
      consumer.assign(seeds);
      clients.await(
          producer.send(
              new ProducerRecord<>(
                  topics.name(Topic.COMMANDS),
                  command.campaign().getBytes(UTF_8),
                  EventParser.checkSize(Json.write(command)))));
      err.println(
          "Sent a command to "
              + topics.name(Topic.COMMANDS)
              + "; waiting on "
              + topics.name(Topic.SEEDS)
              + "...");
      ClusterStatus status = JobWatcher.awaitDone(coordinator, command.id(), err);
      if (command.dryRun()) {
        return JobWatcher.result(status, command.id());
      }
      // The result was committed together with the job's last state, so it is on its way.
      for (Instant deadline = Instant.now().plus(KafkaClients.TIMEOUT);
          Instant.now().isBefore(deadline); ) {
        for (ConsumerRecord<byte[], byte[]> record : consumer.poll(Duration.ofSeconds(1))) {
          if (record.value() != null
              && Json.read(record.value(), JsonNode.class)
                  .path("id")
                  .asText()
                  .equals(command.id())) {
            return record.value();
          }
        }
      }
      throw new CommandException(
          "the job is done, but its result is not on " + topics.name(Topic.SEEDS));
    }
  }

  private static void stop(Service service, Path scratch) {
    service.close();
    try {
      Utils.delete(scratch.toFile());
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
