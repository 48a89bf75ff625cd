package io.seedplex.cli;

import io.seedplex.kafka.message.Action;
import io.seedplex.kafka.records.Job;
import io.seedplex.model.Command;
import io.seedplex.status.CoordinatorClient;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;

@CommandLine.Command(
    name = "recompute",
    description = "Send a command to the service, and print its result.")
final class RecomputeCommand extends JobCommand {
  @Mixin KafkaFlags kafka = new KafkaFlags();

  @Override
  void runJob() {
    Command command = flags.command();
    try (CoordinatorClient coordinator = JobWatcher.connect(kafka.clients())) {
      coordinator.request(new Action.Submit(Job.Kind.RECOMPUTE, command));
      print(
          JobWatcher.result(JobWatcher.awaitDone(coordinator, command.id(), err()), command.id()));
    }
  }
}
