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
 * The coordinator's state at the position in the log where an attempt's snapshot was fixed. The
 * stream thread builds it for the job's thread, and it is immutable.
 *
 * @param requests the snapshot request that was sent for each layer, in the order of the layers'
 *     names
 * @param erasures the digests of erased ids for an export, and empty for any other job
 * @param erasureCount a count of erasures, which shows later whether any happened during the job
 * @param previous the campaign's latest result as JSON
 * @param offsets the next offset of each input partition, by topic and partition
 * @param generation the graph's generation, which rises whenever events are applied
 * @param unchangedFingerprint the fingerprint at which a scheduled job need not solve again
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
