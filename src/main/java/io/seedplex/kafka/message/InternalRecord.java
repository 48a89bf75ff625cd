package io.seedplex.kafka.message;

/**
 * The value of a record on a topic between two processors of the topology: a {@link MessageChunk},
 * or an event batch. The coordinator reads both kinds, each with its own Serde.
 */
public interface InternalRecord {}
