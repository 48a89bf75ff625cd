package io.seedplex.stream.coordinator.attempt;

import io.seedplex.kafka.records.Job;
import io.seedplex.model.Result;

/** How an attempt ended. */
public sealed interface AttemptOutcome {
  /** {@code json} is the result as it is published. */
  record Solved(SnapshotPoint point, Result result, byte[] json) implements AttemptOutcome {}

  record Unchanged(SnapshotPoint point) implements AttemptOutcome {}

  record Exported() implements AttemptOutcome {}

  record Failure(Job.Cause cause) implements AttemptOutcome {}
}
