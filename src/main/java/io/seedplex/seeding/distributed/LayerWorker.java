package io.seedplex.seeding.distributed;

import static java.util.Objects.requireNonNull;

import io.seedplex.bytes.ByteReader;
import io.seedplex.bytes.ByteWriter;
import io.seedplex.diffusion.arcs.AccountIndex;
import io.seedplex.diffusion.arcs.LayerArcs;
import io.seedplex.diffusion.arcs.PersonSet;
import io.seedplex.diffusion.sampling.CompiledMultiplex;
import io.seedplex.diffusion.walks.LayerWalkCounter;
import io.seedplex.execution.JobResources;
import io.seedplex.execution.WorkerPool;
import io.seedplex.graph.LayerSnapshot;
import io.seedplex.memory.MemoryBudget;
import io.seedplex.model.InputException;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Answers one job's questions about one layer, one at a time. */
public final class LayerWorker {
  private final LayerSnapshot layer;
  private final WorkerPool workers;
  private final MemoryBudget memory;
  private @Nullable CompiledLayer opened;
  private @Nullable LayerCascades trial;
  private @Nullable LayerWalkCounter walk;

  /**
   * @param overlapping people who are in other layers too
   * @param guests those of them whom an earlier layer counts
   * @param layers how many the job has, all of which may be on this instance
   */
  record CompiledLayer(
      CompiledMultiplex multiplex,
      PersonSet overlapping,
      PersonSet guests,
      int layers,
      MemoryBudget.Lease lease) {}

  public LayerWorker(LayerSnapshot layer, JobResources resources) {
    this.layer = layer;
    workers = resources.workers();
    memory = resources.memory();
  }

  public byte[] answer(byte[] question) {
    ByteReader in = new ByteReader(question);
    ByteWriter out = new ByteWriter();
    switch (LayerRequestType.values()[in.oneByte()]) {
      case OPEN -> open(in, out);
      case SOLVE -> LayerSolveRequest.read(in).solve(opened().multiplex, memoryShare()).write(out);
      case SAMPLE -> LayerRrSetSampler.read(in, opened().multiplex).answer(in, out);
      case START_TRIAL -> {
        trial = new LayerCascades(in, opened(), memory.free() / 2 / opened().layers);
        out.bytes(trial.start());
      }
      case RELAY -> out.bytes(requireNonNull(trial).relay(in.bytes()));
      case TALLY -> {
        Codecs.tally(out, requireNonNull(trial).counts());
        trial = null;
      }
      case START_WALKS ->
          walk =
              new LayerWalkCounter(
                  opened().multiplex.layers().get(0),
                  Codecs.bits(in).stream().toArray(),
                  Codecs.bits(in));
      case STEP_WALKS -> {
        LayerWalkCounter.Step step = requireNonNull(walk).step(Codecs.floats(in));
        Codecs.floats(out, step.shared()).varDouble(step.largest());
      }
      case TOTAL_WALKS -> {
        Codecs.floats(out, requireNonNull(walk).totals());
        walk = null;
      }
      case CLOSE -> close();
    }
    return out.toArray();
  }

  private void open(ByteReader in, ByteWriter out) {
    close();
    int layers = in.varInt();
    int accounts = layer.summary().accounts();
    MemoryBudget.Lease lease =
        memory.reserve(
            "the layer " + InputException.quote(layer.summary().name()),
            CompiledMultiplex.bytesFor(List.of(layer.summary()), workers.threads()));
    int[] personOf = IntStream.range(0, accounts).toArray();
    int[] siblings = Codecs.ints(in);
    for (int i = 0; i < siblings.length; i += 2) {
      personOf[siblings[i]] = siblings[i + 1];
    }
    try {
      LayerArcs arcs = LayerArcs.of(layer, Codecs.doubles(in), workers);
      CompiledMultiplex multiplex =
          new CompiledMultiplex(
              List.of(arcs), new AccountIndex(List.of(personOf), accounts), workers);
      PersonSet overlapping = new PersonSet(accounts, Codecs.bits(in));
      opened =
          new CompiledLayer(
              multiplex, overlapping, new PersonSet(accounts, Codecs.bits(in)), layers, lease);
      Codecs.facts(out, arcs.statistics());
    } catch (RuntimeException e) {
      lease.close();
      throw e;
    }
  }

  private void close() {
    if (opened != null) {
      opened.lease.close();
    }
    opened = null;
    trial = null;
    walk = null;
  }

  /** At most one layer for each thread is being solved at any time. */
  private long memoryShare() {
    return memory.free() / Math.min(opened().layers, workers.threads());
  }

  private CompiledLayer opened() {
    return requireNonNull(opened, "the layer is not open");
  }
}
