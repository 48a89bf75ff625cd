package io.seedplex.kafka.records;

import org.jspecify.annotations.Nullable;

/** The coordinator's answer to a request. It follows the request's effects on the status topic. */
public record Receipt(String request, RefusedException.@Nullable Reason refused, String message) {}
