package io.seedplex.cli;

import io.seedplex.experiments.TimedEngine;
import io.seedplex.graph.Multiplex;
import io.seedplex.model.Command;
import io.seedplex.model.Result;
import io.seedplex.seeding.LocalEngine;
import io.seedplex.seeding.job.Problem;
import io.seedplex.settings.Keys;
import io.seedplex.settings.Settings;
import java.io.PrintWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/**
 * The {@code --threads} flag of the subcommands that run the engine in this process, and the means
 * to run it.
 */
final class LocalEngineFlags {
  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "The threads that read files and sample. Default: one for each processor.")
  @Nullable Integer threads;

  Settings settings() {
    return Settings.load().with(Keys.THREADS, threads);
  }

  /** Runs one job, and shows its progress on {@code err}. */
  Result run(
      LocalEngine.Work work,
      Multiplex multiplex,
      Command command,
      Problem.Previous previous,
      PrintWriter err) {
    try (TerminalProgress progress = new TerminalProgress(err)) {
      return timedEngine(err).run(work, multiplex, command, previous, progress);
    }
  }

  /** An engine for a series of jobs, which logs a line to {@code err} for each. */
  TimedEngine timedEngine(PrintWriter err) {
    Settings settings = settings();
    return new TimedEngine(settings.get(Keys.ISF_MAX_EDGES), settings.threads(), err::println);
  }
}
