package io.seedplex.cli;

/**
 * A failure that is neither bad input nor a bug, such as a cancelled job. Its message is printed
 * without a stack trace, and the exit code is 1.
 */
final class CommandException extends RuntimeException {
  private static final long serialVersionUID = 1;

  CommandException(String message) {
    super(message);
  }
}
