package io.seedplex;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.seedplex.events.Json;
import io.seedplex.execution.Progress;
import io.seedplex.files.MultiplexReader;
import io.seedplex.files.ReadRequest;
import io.seedplex.files.ReadResult;
import io.seedplex.graph.Multiplex;
import io.seedplex.model.InputException;
import io.seedplex.model.Result;
import io.seedplex.seeding.Engine;
import io.seedplex.seeding.LocalEngine;
import io.seedplex.seeding.job.Problem;
import io.seedplex.settings.Keys;
import io.seedplex.settings.Settings;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/**
 * A multiplex in memory, with the engine that chooses its seeds. It is immutable, so any number of
 * threads may solve at once.
 *
 * <p>Input that cannot be used ends a call with an {@link InputException}. Interrupting the calling
 * thread ends a job, or the reading of files, with a {@link
 * java.util.concurrent.CancellationException}.
 */
public final class Seedplex {
  private final Multiplex multiplex;
  private final List<String> notes;
  private final LocalEngine engine;

  Seedplex(Multiplex multiplex, List<String> notes, Settings settings) {
    this.multiplex = multiplex;
    this.notes = notes;
    long memoryBytes = LocalEngine.memoryBeside(multiplex);
    engine = new LocalEngine(settings.get(Keys.ISF_MAX_EDGES), settings.threads(), memoryBytes);
  }

  private Seedplex(Seedplex original, int threads, long memoryBytes) {
    multiplex = original.multiplex;
    notes = original.notes;
    engine = new LocalEngine(original.engine.isfMaxEdges(), threads, memoryBytes);
  }

  /** Reads manifests and graph files, as {@code seedplex solve} does. */
  public static Seedplex read(Path... inputs) {
    return read(List.of(inputs), List.of());
  }

  /** Reads manifests and graph files, and also tables that say which ids are the same person. */
  public static Seedplex read(List<Path> inputs, List<Path> overlaps) {
    Settings settings = Settings.load();
    ReadRequest request =
        new ReadRequest(
            inputs, overlaps, List.of(), List.of(), Json.MAPPER.createObjectNode(), Map.of());
    ReadResult reading = MultiplexReader.read(request, settings.threads(), Progress.NONE);
    List<String> notes = new ArrayList<>();
    for (var file : reading.files()) {
      file.notes().forEach(note -> notes.add(file.file() + ": " + note.text()));
    }
    notes.addAll(reading.warnings());
    return new Seedplex(reading.multiplex(), List.copyOf(notes), settings);
  }

  /** Starts an empty multiplex. */
  public static MultiplexBuilder builder() {
    return new MultiplexBuilder();
  }

  /** Returns a result as the JSON document that {@code --json} prints. */
  public static String toJson(Result result) {
    return new String(Json.write(result), UTF_8);
  }

  /** Returns what was guessed or dropped while the files were read, for the user to check. */
  public List<String> notes() {
    return notes;
  }

  /** Returns a copy whose jobs each use at most this many threads. 0 means all processors. */
  public Seedplex withThreads(int threads) {
    int checked = Settings.of(Map.of()).with(Keys.THREADS, threads).threads();
    return new Seedplex(this, checked, engine.memoryBytes());
  }

  /** Returns a copy whose jobs each use at most this much heap for samples and working arrays. */
  public Seedplex withMemory(long bytes) {
    if (bytes <= 0) {
      throw new InputException("a job's memory must be above 0 bytes, not " + bytes);
    }
    return new Seedplex(this, engine.threads(), bytes);
  }

  /** Chooses seeds. */
  public Result solve(CommandOptions command) {
    return run(Engine::solve, command, Problem.Previous.NONE);
  }

  /** Chooses seeds, where {@code stability} and the result's changes refer to an earlier result. */
  public Result solve(CommandOptions command, Result previous) {
    return run(Engine::solve, command, new Problem.Previous(previous.seeds(), 0));
  }

  /** Estimates the reach of the people in the command's {@code include}. */
  public Result evaluate(CommandOptions command) {
    return run(Engine::evaluate, command, Problem.Previous.NONE);
  }

  private Result run(LocalEngine.Work work, CommandOptions command, Problem.Previous previous) {
    return engine.run(work, multiplex, command.toCommand(), previous, Progress.NONE);
  }
}
