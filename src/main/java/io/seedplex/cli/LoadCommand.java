package io.seedplex.cli;

import io.seedplex.graph.Multiplex;
import io.seedplex.kafka.KafkaClients;
import io.seedplex.kafka.MultiplexLoader;
import io.seedplex.kafka.TopicSetup;
import io.seedplex.settings.Keys;
import java.io.PrintWriter;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

@CommandLine.Command(
    name = "load",
    description =
        "Send files to the service as events. Nothing is sent unless all of them can be read.")
final class LoadCommand extends Subcommand {
  @Mixin InputFlags input = new InputFlags();
  @Mixin KafkaFlags kafka = new KafkaFlags();

  @Override
  void run() {
    KafkaClients clients = kafka.clients();
    Multiplex multiplex = input.read(err());
    TopicSetup.ensureForLoading(clients);
    send(multiplex, clients, err());
  }

  static void send(Multiplex multiplex, KafkaClients clients, PrintWriter err) {
    try (TerminalProgress progress = new TerminalProgress(err)) {
      MultiplexLoader.send(multiplex, clients, progress);
    }
    String brokers = clients.settings().get(Keys.BOOTSTRAP_SERVERS);
    err.println("Sent " + describe(multiplex) + " to Kafka at " + brokers + ".");
  }

  static String describe(Multiplex multiplex) {
    // A link is stored once in each direction.
    return String.format(
        "%s, %s and %s",
        TextTable.count(multiplex.layers().size(), "layer", "layers"),
        TextTable.count(multiplex.edges(), "edge", "edges"),
        TextTable.count(multiplex.identities().links().size() / 2, "link", "links"));
  }
}
