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

/** The engine in this process, with the flag that bounds its threads. */
final class LocalEngineFlags {
  @Option(names = "--threads", paramLabel = "N", description = "Default: one for each processor.")
  @Nullable Integer threads;

  Settings settings() {
    return Settings.load().with(Keys.THREADS, threads);
  }

  Result run(
      LocalEngine.Work work,
      Multiplex multiplex,
      Command command,
      Problem.Previous previous,
      PrintWriter err) {
    Settings settings = settings();
    LocalEngine engine =
        new LocalEngine(
            settings.get(Keys.ISF_MAX_EDGES),
            settings.threads(),
            LocalEngine.memoryBeside(multiplex));
    try (TerminalProgress progress = new TerminalProgress(err)) {
      return engine.run(work, multiplex, command, previous, progress);
    }
  }

  /** For a row of jobs, with a line on {@code err} for each. */
  TimedEngine engine(PrintWriter err) {
    Settings settings = settings();
    return new TimedEngine(settings.get(Keys.ISF_MAX_EDGES), settings.threads(), err::println);
  }
}
