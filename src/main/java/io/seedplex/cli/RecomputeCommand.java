package io.seedplex.cli;

import io.seedplex.kafka.wire.Action;
import io.seedplex.kafka.wire.Job;
import io.seedplex.model.Command;
import io.seedplex.status.Gateway;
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
    try (Gateway gateway = JobWatch.connect(kafka.clients())) {
      gateway.ask(new Action.Submit(Job.Kind.RECOMPUTE, command));
      print(JobWatch.result(JobWatch.awaitDone(gateway, command.id(), err()), command.id()));
    }
  }
}
