package io.seedplex.diffusion.network;

import io.seedplex.diffusion.LiveArcs;
import io.seedplex.diffusion.Models;
import io.seedplex.diffusion.work.Crew;
import io.seedplex.diffusion.work.Spares;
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
public final class Network {
  /** The {@code hops} of a cascade that runs until it stops. */
  public static final int NO_LIMIT = Integer.MAX_VALUE - 1;

  private final List<LayerArcs> layers;
  private final Places places;
  private final Crew crew;
  private @Nullable Blocks inflow;
  private @Nullable Blocks outflow;

  public Network(List<LayerArcs> layers, Places places, Crew crew) {
    this.layers = List.copyOf(layers);
    this.places = places;
    this.crew = crew;
  }

  /**
   * About the most heap that a network of these layers takes, with the arrays of a search over it.
   */
  public static long bytesFor(List<LayerSummary> layers, int threads) {
    long bytes = 0;
    for (LayerSummary layer : layers) {
      LayerDefinition definition = layer.definition();
      long arcs = layer.edges() * (definition.direction() == Direction.BOTH ? 2L : 1L);
      LiveArcs live = Models.named(definition.model()).liveArcs();
      // As compiled, in the inflow, and in the outflow.
      int lasting = 8 + 8 + (live == LiveArcs.INDEPENDENT ? 8 : 12);
      bytes += (long) (arcs * (lasting + Outflow.passingBytes(layer.accounts(), threads)));
      boolean sums = live == LiveArcs.NONE || definition.overweight() == Overweight.KEEP;
      bytes += layer.accounts() * (84L + threads * (sums ? 13L : 5L));
    }
    return bytes;
  }

  public List<LayerArcs> layers() {
    return layers;
  }

  public Places places() {
    return places;
  }

  public Crew crew() {
    return crew;
  }

  /**
   * Makes samplers. In a layer without live arcs they follow one arc, picked by its push: a
   * likeness that is good for proposing seeds, but not for estimating reach.
   */
  public Supplier<ReverseSampler> samplers() {
    if (inflow == null) {
      inflow = Inflow.of(layers, places, crew);
    }
    Blocks rows = inflow;
    return () -> new ReverseSampler(rows, places.people(), crew);
  }

  /** Makes cascades, one for each thread. */
  public Spares<Cascade> cascades() {
    if (outflow == null) {
      outflow = Outflow.of(layers, places, crew);
    }
    Blocks rows = outflow;
    return new Spares<>(() -> new Cascade(this, rows));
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
