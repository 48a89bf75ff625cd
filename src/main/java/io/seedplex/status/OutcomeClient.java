package io.seedplex.status;

import io.seedplex.kafka.UnavailableException;
import io.seedplex.kafka.message.Action;
import io.seedplex.kafka.records.Job;
import io.seedplex.kafka.records.Outcome;
import io.seedplex.kafka.records.OutcomeStatus;
import io.seedplex.kafka.records.RefusedException;
import io.seedplex.model.TimeSpan;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The client that fetches a campaign's {@link Outcome}, which compares its predicted reach with the
 * adoptions that followed. It has the coordinator run a job for that, and waits for the job. A
 * campaign has one such job at a time, so requests share it if they can, and otherwise take turns.
 */
public final class OutcomeClient {

  private OutcomeClient() {}

  /**
   * Returns an outcome that counts every adoption that was committed before this call.
   *
   * @param since the time from which adoptions count; null for that of the campaign's latest result
   * @throws RefusedException if the campaign has no result, or one that no longer suits the graph
   * @throws UnavailableException if the job has not ended within {@code timeout}
   */
  public static Outcome fetch(
      CoordinatorClient coordinator, String campaign, @Nullable Instant since, Duration timeout) {
    long deadline = System.nanoTime() + timeout.toNanos();
    do {
      // The coordinator grants the request only if the job has yet to take its snapshot. So after a
      // granted request, any job that ends has counted every adoption from before this call.
      boolean granted = request(coordinator, new Action.ComputeOutcome(campaign, since));
      OutcomeStatus status =
          coordinator
              .status()
              .awaitOutcome(campaign, Duration.ofNanos(deadline - System.nanoTime()))
              .orElse(null);
      if (granted && status != null && Objects.equals(status.since(), since)) {
        if (status.outcome() != null) {
          return status.outcome();
        }
        throwIfFailed(status.job());
      }
    } while (deadline - System.nanoTime() > 0);
    throw new UnavailableException(
        "the outcome was not ready within %s, since it takes its turn among the jobs; ask again with a longer ?wait="
            .formatted(new TimeSpan(timeout.toMillis())));
  }

  /**
   * Sends the request. Returns false if it was refused because the campaign's job for another
   * request has to end first.
   */
  private static boolean request(CoordinatorClient coordinator, Action action) {
    try {
      coordinator.request(action);
      return true;
    } catch (RefusedException e) {
      if (e.reason() != RefusedException.Reason.CONFLICT) {
        throw e;
      }
      return false;
    }
  }

  private static void throwIfFailed(Job job) {
    if (job.state() == Job.State.FAILED) {
      String message = "the outcome cannot be worked out: " + job.error();
      throw job.fault() == Job.Fault.INPUT
          ? new RefusedException(RefusedException.Reason.CONFLICT, message)
          : new UnavailableException(message);
    }
  }
}
