package io.seedplex.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.util.concurrent.Callable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/**
 * The base of the subcommands, which gives them their output streams. A subcommand succeeds by
 * returning and fails by throwing; {@link Main} turns the exception into a message and an exit
 * code.
 */
abstract class Subcommand implements Callable<Integer> {
  @Spec CommandSpec spec = CommandSpec.create();

  abstract void run() throws IOException;

  @Override
  public final Integer call() throws IOException {
    run();
    return 0;
  }

  /** Standard output, which takes only results. */
  final PrintWriter out() {
    return spec.commandLine().getOut();
  }

  /** Standard error, which takes notes, warnings and progress. */
  final PrintWriter err() {
    return spec.commandLine().getErr();
  }
}
