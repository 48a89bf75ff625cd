package io.seedplex.kafka.records;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.node.ArrayNode;
import org.jspecify.annotations.Nullable;

/**
 * The coordinator's answer to a request. It is written to the status topic after the request's
 * effects, so a reader who has the receipt has those too.
 *
 * @param request the request's id
 * @param refused null if the request was granted
 * @param answer what the request asked to read, if anything
 */
public record Receipt(
    String request,
    RefusedException.@Nullable Reason refused,
    String message,
    @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable ArrayNode answer) {}
