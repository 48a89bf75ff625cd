package io.seedplex.stream.coordinator.graph;

/** The parts of the coordinator's state that together describe the multiplex. */
public record GraphState(
    LayerRegistry layers, IdentityStore identities, ErasedIds erased, AppliedOffsets offsets) {}
