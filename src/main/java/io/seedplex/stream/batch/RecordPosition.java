package io.seedplex.stream.batch;

/** The input record that an event came in. */
public record RecordPosition(String topic, int partition, long offset) {}
