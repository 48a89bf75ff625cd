package io.seedplex.cli;

import static java.util.Objects.requireNonNullElse;

import io.seedplex.kafka.KafkaClients;
import io.seedplex.kafka.Threads;
import io.seedplex.kafka.Topic;
import io.seedplex.kafka.TopicSetup;
import io.seedplex.kafka.records.FormatVersion;
import io.seedplex.kafka.records.Job;
import io.seedplex.model.InputException;
import io.seedplex.status.ClusterStatus;
import io.seedplex.status.CoordinatorClient;
import java.io.PrintWriter;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/** Follows a job of the service from the command line. */
final class JobWatcher {
  private static final Duration GLANCE = Duration.ofMillis(100);
  private static final Duration PATIENCE = Duration.ofMinutes(1);

  private JobWatcher() {}

  /** A gateway to a service whose topics are there. */
  static CoordinatorClient connect(KafkaClients clients) {
    TopicSetup.require(clients, Topic.STATUS, Topic.INBOX);
    CompletableFuture<Throwable> death = new CompletableFuture<>();
    CoordinatorClient coordinator = new CoordinatorClient(clients, PATIENCE, death::complete);
    while (!coordinator.isCaughtUp()) {
      if (death.isDone()) {
        coordinator.close();
        throw death.join() instanceof FormatVersion.UnknownException unknown
            ? new InputException(String.valueOf(unknown.getMessage()))
            : clients.explain(death.join());
      }
      Threads.pause(Duration.ofMillis(10));
    }
    return coordinator;
  }

  /** Shows the job's progress until it is done, and throws its error if it ends otherwise. */
  static ClusterStatus awaitDone(CoordinatorClient coordinator, String id, PrintWriter err) {
    ClusterStatus status = coordinator.status();
    try (TerminalProgress progress = new TerminalProgress(err)) {
      while (true) {
        Job job =
            status
                .awaitEnd(id, GLANCE)
                .or(() -> coordinator.find(current -> current.job(id)))
                .orElseThrow(
                    () ->
                        new CommandException(
                            "the service does not have the job " + InputException.quote(id)));
        if (job.state() == Job.State.DONE) {
          return status;
        }
        if (job.state().isFinished()) {
          String message =
              "the job "
                  + (job.state() == Job.State.FAILED ? "failed" : "was cancelled")
                  + (job.error() == null ? "" : ": " + job.error());
          throw job.fault() == Job.Fault.INPUT
              ? new InputException(message)
              : new CommandException(message);
        }
        Job.Stage stage = requireNonNullElse(job.progress(), new Job.Stage(job.state().word(), 0));
        progress.report(stage.phase(), stage.fraction());
      }
    }
  }

  static byte[] result(ClusterStatus status, String id) {
    return status
        .result(id)
        .orElseThrow(() -> new CommandException("the job's result is no longer retained"));
  }
}
