package io.seedplex.stream.batch;

/**
 * The position of the input record in which an event arrived. It is stored as JSON, so its field
 * names must not change.
 */
public record RecordPosition(String topic, int partition, long offset) {}
