package io.seedplex.kafka.records;

import io.seedplex.model.InputException;

/** A well-formed request that cannot be granted as things stand. */
public final class RefusedException extends InputException {
  private static final long serialVersionUID = 1;

  private final Reason reason;

  /** Why not. */
  public enum Reason {
    NOT_FOUND,
    CONFLICT,
    QUEUE_FULL,
    PAST_LIMIT
  }

  public RefusedException(Reason reason, String message) {
    super(message);
    this.reason = reason;
  }

  public Reason reason() {
    return reason;
  }
}
