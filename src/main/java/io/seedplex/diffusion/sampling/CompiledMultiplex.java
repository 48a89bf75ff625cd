package io.seedplex.diffusion.sampling;

import io.seedplex.diffusion.DiffusionModels;
import io.seedplex.diffusion.LiveArcs;
import io.seedplex.diffusion.arcs.AccountIndex;
import io.seedplex.diffusion.arcs.LayerArcs;
import io.seedplex.diffusion.arcs.PersonRows;
import io.seedplex.diffusion.forward.Cascade;
import io.seedplex.diffusion.forward.OutgoingArcRows;
import io.seedplex.diffusion.reverse.IncomingArcRows;
import io.seedplex.diffusion.reverse.RrSetSampler;
import io.seedplex.execution.ObjectPool;
import io.seedplex.execution.WorkerPool;
import io.seedplex.graph.LayerSummary;
import io.seedplex.model.Direction;
import io.seedplex.model.LayerDefinition;
import io.seedplex.model.Overweight;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Layers and the people in them, held in this process. The forms for running it in reverse and
 * forward are each built when first needed, by the thread that leads the job.
 */
public final class CompiledMultiplex {

  private final List<LayerArcs> layers;
  private final AccountIndex accountIndex;
  private final WorkerPool workers;
  private @Nullable PersonRows inflow;
  private @Nullable PersonRows outflow;

  public CompiledMultiplex(List<LayerArcs> layers, AccountIndex accountIndex, WorkerPool workers) {
    this.layers = List.copyOf(layers);
    this.accountIndex = accountIndex;
    this.workers = workers;
  }

  /**
   * About the most heap that a network of these layers takes, with the arrays of a search over it.
   */
  public static long bytesFor(List<LayerSummary> layers, int threads) {
    long bytes = 0;
    for (LayerSummary layer : layers) {
      LayerDefinition definition = layer.definition();
      long arcs = layer.edges() * (definition.direction() == Direction.BOTH ? 2L : 1L);
      LiveArcs live = DiffusionModels.named(definition.model()).liveArcs();
      // As compiled, in the inflow, and in the outflow.
      int lasting = 8 + 8 + (live == LiveArcs.INDEPENDENT ? 8 : 12);
      bytes += (long) (arcs * (lasting + OutgoingArcRows.passingBytes(layer.accounts(), threads)));
      boolean sums = live == LiveArcs.NONE || definition.overweight() == Overweight.KEEP;
      bytes += layer.accounts() * (84L + threads * (sums ? 13L : 5L));
    }
    return bytes;
  }

  public List<LayerArcs> layers() {
    return layers;
  }

  public AccountIndex accountIndex() {
    return accountIndex;
  }

  public WorkerPool workers() {
    return workers;
  }

  /**
   * Makes samplers. In a layer without live arcs they follow one arc, picked by its push: a
   * likeness that is good for proposing seeds, but not for estimating reach.
   */
  public Supplier<RrSetSampler> samplers() {
    if (inflow == null) {
      inflow = IncomingArcRows.of(layers, accountIndex, workers);
    }
    PersonRows rows = inflow;
    return () -> new RrSetSampler(rows, accountIndex.people(), workers);
  }

  /** Makes cascades, one for each thread. */
  public ObjectPool<Cascade> cascades() {
    if (outflow == null) {
      outflow = OutgoingArcRows.of(layers, accountIndex, workers);
    }
    PersonRows rows = outflow;
    return new ObjectPool<>(() -> new Cascade(layers, accountIndex, workers, rows));
  }

  /** Builds one of the two forms ahead of its use. */
  public void prepare(boolean inReverse) {
    if (inReverse) {
      samplers();
    } else {
      cascades();
    }
  }
}
