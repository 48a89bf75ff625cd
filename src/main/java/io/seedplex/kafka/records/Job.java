package io.seedplex.kafka.records;

import io.seedplex.model.Keyword;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/** A job as users see it, on the jobs topic and over HTTP. */
public record Job(
    String id,
    String campaign,
    Kind kind,
    State state,
    @Nullable String error,
    @Nullable Fault fault,
    @Nullable Stage progress,
    Instant createdAt,
    @Nullable Instant startedAt,
    @Nullable Instant finishedAt) {

  /** What the job does. */
  public enum Kind implements Keyword {
    RECOMPUTE,
    EVALUATE,
    EXPORT
  }

  /** Where the job stands. */
  public enum State implements Keyword {
    QUEUED,
    RUNNING,
    DONE,
    FAILED,
    CANCELLED;

    public boolean isFinished() {
      return this != QUEUED && this != RUNNING;
    }
  }

  /** Where the cause of a failure lies. */
  public enum Fault implements Keyword {
    /** In the command, or in the graph that it met. */
    INPUT,
    SERVICE
  }

  /** Why a job did not end as done. */
  public record Cause(String error, @Nullable Fault fault) {}

  /** What a running job is doing, and the fraction of it that is done. */
  public record Stage(String phase, double fraction) {}

  public Job started(Instant now) {
    return new Job(id, campaign, kind, State.RUNNING, null, null, null, createdAt, now, null);
  }

  public Job withProgress(Stage stage) {
    return new Job(
        id, campaign, kind, state, error, fault, stage, createdAt, startedAt, finishedAt);
  }

  public Job finished(State end, @Nullable Cause cause, Instant now) {
    return new Job(
        id,
        campaign,
        kind,
        end,
        cause == null ? null : cause.error,
        cause == null ? null : cause.fault,
        null,
        createdAt,
        startedAt,
        now);
  }
}
