package io.seedplex.cli;

import java.io.IOException;
import picocli.CommandLine.Mixin;

/** A subcommand that takes a command as flags, and prints its result. */
abstract class JobCommand extends Subcommand {
  @Mixin CommandFlags flags = new CommandFlags();
  @Mixin OutputFlags output = new OutputFlags();

  abstract void runJob() throws IOException;

  @Override
  final void run() throws IOException {
    output.check();
    runJob();
  }

  final void print(byte[] resultJson) {
    output.print(resultJson, out(), err());
  }
}
