package io.seedplex.kafka.records;

import org.jspecify.annotations.Nullable;

/**
 * The coordinator's answer to a request. It is written to the status topic after the request's
 * effects, so a reader who has the receipt has those too.
 *
 * @param request the request's id
 * @param refused null if the request was granted
 */
public record Receipt(String request, RefusedException.@Nullable Reason refused, String message) {}
