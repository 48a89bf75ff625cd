package io.seedplex.kafka.message;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import io.seedplex.graph.LayerSummary;
import io.seedplex.kafka.records.Job;
import io.seedplex.kafka.records.Receipt;
import io.seedplex.model.LayerDefinition;
import io.seedplex.model.LayerSettings;
import java.time.Instant;

/**
 * What one part of the service tells another. The simple name of each record, and the names of its
 * fields, are the stored form. Bulk goes beside the message, in its {@link ChunkedMessage}.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.SIMPLE_NAME, property = "message")
public sealed interface Message {
  /** From the coordinator to a layer's owner. */
  sealed interface ToOwner extends Message {}

  /** With changes to the layer's edges. {@code erases} says that an id is dropped among them. */
  record Changes(String layer, boolean erases) implements ToOwner {}

  /** The layer's new definition. */
  record Define(LayerDefinition definition) implements ToOwner {}

  /** Deletes the layer. */
  record Drop(String layer) implements ToOwner {}

  /** Takes the layer's snapshot for an attempt at a job, behind all the changes sent before. */
  record Open(String attempt, String job, String layer, LayerSettings overrides, Instant asOf)
      implements ToOwner {}

  /** Ends whatever is open on the partition. */
  record Close() implements ToOwner {}

  /** Asks for something of an open layer. With the question, if it is one for the engine. */
  record Call(String attempt, String layer, int number, Want want) implements ToOwner {}

  /** What a call asks for. */
  enum Want {
    ACCOUNTS,
    EDGES,
    ANSWER
  }

  /** From an owner to the attempt that opened its layer. */
  sealed interface Reply extends Message {
    String attempt();
  }

  /** The snapshot is ready. {@code digest} tells its edges from those of any other. */
  record Opened(String attempt, LayerSummary summary, long digest) implements Reply {}

  /** With what a call asked for. */
  record Answer(String attempt, int number) implements Reply {}

  /** The work failed, and would fail again. */
  record Failed(String attempt, Job.Cause cause) implements Reply {}

  /** The snapshot is gone: its owner died, or handed the layer over in good order. */
  record Lost(String attempt, String layer, boolean died) implements Reply {}

  /** From an owner, whenever it has brought a layer up to date. */
  record Sized(String layer, int accounts, int edges, String instance) implements Message {}

  /** From a coordinator that stopped in good order, to the next: the job did not kill it. */
  record HandedOver(String job) implements Message {}

  /**
   * From an instance to its own task: the first record, which lets its timer start, or a sign that
   * the coordinator's job has left something for it.
   */
  record Wake() implements Message {}

  /** From the HTTP routes or the command line. The coordinator answers with a {@link Receipt}. */
  record Request(String id, Action action) implements Message {}

  /** Part of an export, with the layer's edges. */
  record ExportedLayer(String job, String attempt, LayerDefinition definition, boolean declared)
      implements Message {}

  /** The last part of an export, with the links, the attributes and the marks of erasures. */
  record ExportedRest(String job, String attempt, int layers) implements Message {}
}
