package io.seedplex.stream.coordinator.attempt;

import io.seedplex.graph.ErasureMark;
import io.seedplex.graph.Identities;
import io.seedplex.kafka.message.Message;
import io.seedplex.kafka.records.LayerStatus;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;

/**
 * The coordinator's state at the place in the log where an attempt's snapshot was fixed. Immutable.
 *
 * @param requests what each layer's owner was sent, in the order of the layers' names
 * @param erasures filled for an export alone
 * @param previous the campaign's latest result
 * @param unchangedFingerprint one for which a scheduled job has nothing to do
 */
public record SnapshotPoint(
    Map<LayerStatus, Message.OpenSnapshot> requests,
    CompletableFuture<Identities> identities,
    List<ErasureMark> erasures,
    long erasureCount,
    byte @Nullable [] previous,
    Map<String, Map<Integer, Long>> offsets,
    long generation,
    @Nullable String unchangedFingerprint) {}
