package io.seedplex.cli;

/**
 * A failure that is not the user's input and not a bug. Its message is shown, and the exit is 1.
 */
final class CommandException extends RuntimeException {
  private static final long serialVersionUID = 1;

  CommandException(String message) {
    super(message);
  }
}
