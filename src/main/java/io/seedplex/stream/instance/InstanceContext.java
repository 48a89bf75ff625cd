package io.seedplex.stream.instance;

import io.seedplex.graph.LayerSnapshot;
import io.seedplex.kafka.message.Message;
import io.seedplex.kafka.message.MessageSender;
import io.seedplex.memory.HeapBudget;
import io.seedplex.settings.Settings;
import io.seedplex.stream.metrics.StreamMeters;
import java.time.Clock;
import java.util.Map;
import java.util.concurrent.Executor;

/**
 * One running copy of the service, as its processors see it. No thread of these pools touches a
 * store: the stream thread hands them bytes, and gets back immutable values.
 *
 * @param builders turn stored bytes into tables of edges
 * @param attempts runs the coordinator's current job, on one thread
 * @param snapshots the layers that are open here, so that a coordinator beside them need not fetch
 */
public record InstanceContext(
    String name,
    Settings settings,
    Clock clock,
    MessageSender sender,
    StreamMeters meters,
    HeapBudget heap,
    AttemptResources resources,
    Executor builders,
    Executor attempts,
    Map<Message.OpenSnapshot, LayerSnapshot> snapshots) {}
