package io.seedplex.stream.coordinator.attempt;

import io.seedplex.graph.Adoptions;
import io.seedplex.graph.Identities;
import io.seedplex.kafka.Topic;
import io.seedplex.kafka.message.ChunkedMessage;
import io.seedplex.kafka.message.ExportMessages;
import io.seedplex.stream.instance.InstanceContext;
import java.util.List;

/** The work of an export job, which sends a snapshot of everything to the exports topic. */
final class ExportSender {
  private final String attempt;
  private final ExportMessages messages;
  private final InstanceContext instance;
  private final PendingCalls calls;

  ExportSender(String job, String attempt, InstanceContext instance, PendingCalls calls) {
    this.attempt = attempt;
    this.instance = instance;
    this.calls = calls;
    messages = new ExportMessages(job);
  }

  /** Returns once Kafka has every message. */
  void send(
      List<RemoteLayer> layers,
      Identities identities,
      Adoptions adoptions,
      SnapshotPoint.ExportParts parts) {
    for (RemoteLayer layer : layers) {
      send(messages.layer(attempt, layer.status(), layer.fetchEncodedEdges()));
      if (layer.hasFitTable()) {
        send(messages.strengths(attempt, layer.summary().name(), layer.fetchEncodedFitTable()));
      }
    }
    instance.heap().require(adoptions.table().heapBytes(), "sending the adoptions");
    send(messages.adoptions(attempt, adoptions));
    if (parts.fit() != null) {
      send(messages.unprompted(attempt, calls.await(parts.unprompted())));
    }
    send(messages.end(attempt, layers.size(), identities, parts.erasures(), parts.fit()));
    calls.await(instance.sender().delivered());
  }

  private void send(ChunkedMessage message) {
    instance.sender().send(Topic.EXPORTS, 0, message);
  }
}
