package io.seedplex.stream.coordinator;

import io.seedplex.events.Json;
import io.seedplex.kafka.message.Action;
import io.seedplex.kafka.message.ChunkedMessage;
import io.seedplex.kafka.message.Message;
import io.seedplex.kafka.message.MessageChunk;
import io.seedplex.kafka.records.Job;
import io.seedplex.kafka.records.Receipt;
import io.seedplex.kafka.records.RefusedException;
import io.seedplex.kafka.records.StatusKey;
import io.seedplex.model.Command;
import io.seedplex.model.InputException;
import io.seedplex.model.Limits;
import io.seedplex.stream.batch.EventBatch;
import io.seedplex.stream.coordinator.catchup.DeferredRequests;
import io.seedplex.stream.coordinator.catchup.InputBarrier;
import io.seedplex.stream.coordinator.catchup.OffsetProbe;
import io.seedplex.stream.coordinator.context.CoordinatorContext;
import io.seedplex.stream.coordinator.graph.AppliedOffsets;
import io.seedplex.stream.coordinator.graph.ErasedIds;
import io.seedplex.stream.coordinator.graph.EventApplier;
import io.seedplex.stream.coordinator.graph.GraphState;
import io.seedplex.stream.coordinator.graph.IdentityStore;
import io.seedplex.stream.coordinator.graph.LayerRegistry;
import io.seedplex.stream.coordinator.jobs.CampaignScheduler;
import io.seedplex.stream.coordinator.jobs.JobQueue;
import io.seedplex.stream.coordinator.jobs.JobRunner;
import io.seedplex.stream.coordinator.jobs.ResultStore;
import java.util.HashSet;
import java.util.Set;

/**
 * Everything that the coordinator holds in memory, from the assignment of its task until the task
 * closes. It builds the coordinator's parts from the store, and routes each event batch, message
 * and punctuation to them. Only the stream thread uses it.
 */
final class CoordinatorState implements AutoCloseable {
  private final CoordinatorContext context;
  private final ChunkedMessage.Assembler inbox = new ChunkedMessage.Assembler();
  private final GraphState graph;
  private final JobQueue jobs;
  private final ResultStore results;
  private final CampaignScheduler campaigns;
  private final EventApplier events;
  private final JobRunner runner;
  private final DeferredRequests deferred;

  CoordinatorState(CoordinatorContext context, OffsetProbe probe, int workPartitions) {
    this.context = context;
    LayerRegistry layers = new LayerRegistry(context, workPartitions);
    IdentityStore identities = new IdentityStore(context);
    ErasedIds erased = new ErasedIds(context.store(), layers, identities);
    AppliedOffsets offsets = new AppliedOffsets(context.store());
    graph = new GraphState(layers, identities, erased, offsets);
    results = new ResultStore(context, erased);
    jobs = new JobQueue(context, results, erased);
    campaigns = new CampaignScheduler(context, jobs, erased);
    erased.onRedaction(results::redact);
    erased.onRedaction(jobs::redact);
    erased.onRedaction(campaigns::redact);
    events = new EventApplier(context, graph, command -> submit(Job.Kind.RECOMPUTE, command));
    InputBarrier barrier = new InputBarrier(probe, offsets::next);
    runner = new JobRunner(context, graph, jobs, results, campaigns, barrier);
    deferred = new DeferredRequests(barrier, context.instance());
  }

  void onBatch(EventBatch batch) {
    events.apply(batch);
    runner.advance();
  }

  void onChunk(MessageChunk chunk) {
    ChunkedMessage chunked = inbox.add(chunk);
    if (chunked == null) {
      return;
    }
    graph
        .erased()
        // Erased ids must be gone before a job reads a stored result, or a receipt is sent.
        .redactIfPending();
    Message message = chunked.message();
    if (message instanceof Message.Reply reply) {
      runner.onReply(reply, chunked.payload());
    } else if (message instanceof Message.LayerSize sized) {
      graph.layers().updateSize(sized);
    } else if (message instanceof Message.JobHandedOver handedOver) {
      jobs.addCrashes(handedOver.job(), -1);
    } else if (message instanceof Message.Request request) {
      if (!deferred.defer(request)) {
        answer(request);
      }
    }
    runner.advance();
  }

  /** Does the periodic work. The processor's punctuation calls it. */
  void tick() {
    graph.erased().redactIfPending();
    graph.identities().tick();
    campaigns.tick(graph);
    jobs.expire();
    runner.tick();
  }

  private void answer(Message.Request request) {
    Receipt receipt = new Receipt(request.id(), null, "");
    try {
      perform(request.action());
    } catch (RefusedException e) {
      receipt = new Receipt(request.id(), e.reason(), String.valueOf(e.getMessage()));
    }
    context.forwarder().status(StatusKey.Kind.RECEIPT, "", Json.write(receipt));
    context.forwarder().requestCommit();
  }

  private void perform(Action action) {
    if (action instanceof Action.Submit submit) {
      submit(submit.kind(), submit.command());
    } else if (action instanceof Action.Cancel cancel) {
      jobs.cancel(cancel.job(), null);
    } else if (action instanceof Action.PutCampaign put) {
      checkRoomFor(put.campaign().name());
      campaigns.put(put.campaign(), false);
    } else if (action instanceof Action.Configure configure) {
      campaigns.configure(configure.campaigns());
    } else if (action instanceof Action.DeleteCampaign delete) {
      deleteCampaign(delete.name());
    }
  }

  private void submit(Job.Kind kind, Command command) {
    if (kind == Job.Kind.RECOMPUTE && !command.dryRun()) {
      checkRoomFor(command.campaign());
    }
    jobs.submit(kind, command, false);
  }

  /** Refuses a new campaign if the number of campaigns is at its limit. */
  private void checkRoomFor(String campaign) {
    Set<String> names = new HashSet<>(results.campaigns());
    names.addAll(campaigns.names());
    if (names.size() >= Limits.CAMPAIGNS && !names.contains(campaign)) {
      throw new RefusedException(
          RefusedException.Reason.PAST_LIMIT,
          "there are " + Limits.CAMPAIGNS + " campaigns, which is the limit; delete one first");
    }
  }

  private void deleteCampaign(String name) {
    boolean hadJobs = jobs.cancelAllOf(name);
    boolean hadSchedule = campaigns.remove(name);
    if (!hadJobs && !hadSchedule && !results.campaigns().contains(name)) {
      throw new RefusedException(
          RefusedException.Reason.NOT_FOUND, "there is no campaign " + InputException.quote(name));
    }
    results.deleteLatest(name);
  }

  @Override
  public void close() {
    runner.close();
    deferred.close();
    graph.identities().close();
  }
}
