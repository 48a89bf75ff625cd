package io.seedplex.stream.coordinator.graph;

import io.seedplex.stream.coordinator.context.CoordinatorContext;
import java.util.List;

/** The parts of the coordinator's state that together describe the multiplex. */
public record GraphState(
    LayerRegistry layers,
    IdentityStore identities,
    AdoptionStore adoptions,
    FitStore fits,
    ErasedIds erased,
    AppliedOffsets offsets)
    implements AutoCloseable {

  /** Reads the state of the multiplex from the coordinator's store. */
  public static GraphState load(CoordinatorContext context, int workPartitions) {
    LayerRegistry layers = new LayerRegistry(context, workPartitions);
    IdentityStore identities = new IdentityStore(context);
    AdoptionStore adoptions = new AdoptionStore(context);
    FitStore fits = new FitStore(context, layers);
    ErasedIds erased =
        new ErasedIds(context.store(), layers, identities, List.of(identities, adoptions, fits));
    return new GraphState(
        layers, identities, adoptions, fits, erased, new AppliedOffsets(context.store()));
  }

  /** Writes every buffered change to the store, or forwards it to its layer's owner. */
  void flush() {
    layers.flush();
    identities.flush();
    adoptions.flush();
    fits.flush();
  }

  /** Does a bounded amount of merging and rewriting in each of the coordinator's edge tables. */
  public void tick() {
    identities.tick();
    adoptions.tick();
    fits.tick();
  }

  @Override
  public void close() {
    identities.close();
    adoptions.close();
    fits.close();
  }
}
