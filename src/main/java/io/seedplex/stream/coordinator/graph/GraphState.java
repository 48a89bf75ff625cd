package io.seedplex.stream.coordinator.graph;

/** The parts of the coordinator that together say what the multiplex is. */
public record GraphState(
    LayerRegistry layers, IdentityStore identities, ErasedIds erased, AppliedOffsets offsets) {}
