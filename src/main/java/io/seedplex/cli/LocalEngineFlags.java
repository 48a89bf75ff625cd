package io.seedplex.cli;

import io.seedplex.experiments.TimedEngine;
import io.seedplex.graph.Fit;
import io.seedplex.graph.Multiplex;
import io.seedplex.learning.LocalLearner;
import io.seedplex.model.Command;
import io.seedplex.model.Result;
import io.seedplex.report.FitSummary;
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
      description =
          "The threads that read files, learn and sample. Default: one for each processor.")
  @Nullable Integer threads;

  Settings settings() {
    return Settings.load().with(Keys.THREADS, threads);
  }

  /** The engine, with the heap that is free beside {@code inputBytes} of input. */
  LocalEngine engine(long inputBytes) {
    Settings settings = settings();
    return new LocalEngine(
        settings.get(Keys.ISF_MAX_EDGES), settings.threads(), LocalEngine.memoryBeside(inputBytes));
  }

  /** Runs one job, after learning if it needs a fit, and shows its progress on {@code err}. */
  Result run(
      LocalEngine.Work work,
      Multiplex multiplex,
      Command command,
      Problem.Previous previous,
      PrintWriter err) {
    Fit learned = learnIfNeeded(multiplex, command, err);
    Multiplex ready = learned == null ? multiplex : multiplex.withFit(learned);
    try (TerminalProgress progress = new TerminalProgress(err)) {
      Result result = engine(ready.heapBytes()).run(work, ready, command, previous, progress);
      return learned == null ? result : new FitSummary(learned.report()).addWarningsTo(result);
    }
  }

  /**
   * Learns a fit, and says so on {@code err}, if the command has a layer with learned weights that
   * the multiplex has no fit for. Otherwise it returns null.
   */
  @Nullable Fit learnIfNeeded(Multiplex multiplex, Command command, PrintWriter err) {
    Fit fit;
    try (TerminalProgress progress = new TerminalProgress(err)) {
      fit =
          engine(multiplex.heapBytes())
              .withResources(progress, job -> LocalLearner.withFitFor(command, multiplex, job))
              .fit();
    }
    if (fit == null || fit.equals(multiplex.fit())) {
      return null;
    }
    err.println("Learned the strengths first. " + new FitSummary(fit.report()).source());
    return fit;
  }

  /** An engine for a series of jobs, which logs a line to {@code err} for each. */
  TimedEngine timedEngine(PrintWriter err) {
    Settings settings = settings();
    return new TimedEngine(settings.get(Keys.ISF_MAX_EDGES), settings.threads(), err::println);
  }
}
