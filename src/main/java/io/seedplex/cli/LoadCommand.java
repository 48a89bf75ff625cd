package io.seedplex.cli;

import io.seedplex.graph.Multiplex;
import io.seedplex.kafka.KafkaClients;
import io.seedplex.kafka.MultiplexLoader;
import io.seedplex.kafka.TopicSetup;
import io.seedplex.settings.Keys;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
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
    List<String> warnings;
    try (TerminalProgress progress = new TerminalProgress(err)) {
      warnings = MultiplexLoader.send(multiplex, clients, progress);
    }
    Terminal.warn(warnings, err);
    String brokers = clients.settings().get(Keys.BOOTSTRAP_SERVERS);
    err.println("Sent " + describe(multiplex) + " to Kafka at " + brokers + ".");
  }

  static String describe(Multiplex multiplex) {
    List<String> parts = new ArrayList<>();
    parts.add(TextTable.count(multiplex.layers().size(), "layer", "layers"));
    parts.add(TextTable.count(multiplex.edges(), "edge", "edges"));
    // A link is stored once in each direction.
    parts.add(TextTable.count(multiplex.identities().links().size() / 2, "link", "links"));
    if (multiplex.adoptions().size() > 0) {
      parts.add(TextTable.count(multiplex.adoptions().size(), "adoption", "adoptions"));
    }
    if (multiplex.fit() != null) {
      parts.add("a fit");
    }
    String last = parts.remove(parts.size() - 1);
    return String.join(", ", parts) + " and " + last;
  }
}
