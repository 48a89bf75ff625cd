package io.seedplex.stream.batch;

/** The position of the input record in which an event arrived. Its field names are stored. */
public record RecordPosition(String topic, int partition, long offset) {}
