package io.seedplex.cli;

import io.seedplex.events.Campaign;
import io.seedplex.files.ManifestWriter;
import io.seedplex.graph.Multiplex;
import io.seedplex.kafka.KafkaClients;
import io.seedplex.status.CoordinatorClient;
import io.seedplex.status.ExportClient;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@CommandLine.Command(
    name = "export",
    description =
        "Write a consistent copy of the service's graph and campaign settings as DIR/multiplex.json, which load and solve read.")
final class ExportCommand extends Subcommand {
  @Mixin KafkaFlags kafka = new KafkaFlags();

  @Parameters(paramLabel = "DIR", description = "A folder that holds no export yet.")
  Path folder = Path.of("");

  @Override
  void run() {
    ManifestWriter.checkFolder(folder);
    KafkaClients clients = kafka.clients();
    Multiplex multiplex;
    List<Campaign> campaigns;
    try (CoordinatorClient coordinator = JobWatcher.connect(clients)) {
      multiplex =
          ExportClient.fetch(
              clients, coordinator, job -> JobWatcher.awaitDone(coordinator, job, err()));
      campaigns =
          ExportClient.campaigns(
              coordinator.status(), warning -> Terminal.warn(List.of(warning), err()));
    }
    String manifest =
        Terminal.escape(ManifestWriter.write(multiplex, campaigns, folder).toString());
    err().println("Wrote " + LoadCommand.describe(multiplex, campaigns) + " to " + manifest + ".");
  }
}
