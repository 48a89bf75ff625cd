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
import io.seedplex.stream.coordinator.graph.EventApplier;
import io.seedplex.stream.coordinator.graph.GraphState;
import io.seedplex.stream.coordinator.jobs.CampaignScheduler;
import io.seedplex.stream.coordinator.jobs.JobQueue;
import io.seedplex.stream.coordinator.jobs.JobRunner;
import io.seedplex.stream.coordinator.jobs.JobState;
import io.seedplex.stream.coordinator.jobs.LearningScheduler;
import io.seedplex.stream.coordinator.jobs.OutcomeStore;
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
  private final OutcomeStore outcomes;
  private final CampaignScheduler campaigns;
  private final LearningScheduler learning;
  private final EventApplier events;
  private final JobRunner runner;
  private final DeferredRequests deferred;

  CoordinatorState(CoordinatorContext context, OffsetProbe probe, int workPartitions) {
    this.context = context;
    graph = GraphState.load(context, workPartitions);
    JobState jobState = JobState.load(context, graph);
    jobs = jobState.queue();
    results = jobState.results();
    outcomes = jobState.outcomes();
    campaigns = jobState.campaigns();
    learning = jobState.learning();
    events = new EventApplier(context, graph, command -> submit(Job.Kind.RECOMPUTE, command));
    InputBarrier barrier = new InputBarrier(probe, graph.offsets()::next);
    runner = new JobRunner(context, graph, jobState, barrier);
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
    // Erased ids must be gone before a job reads a stored result, or a receipt is sent.
    graph.erased().redactIfPending();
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
    graph.tick();
    events.tick();
    // If both are due, learning goes first, so that the campaigns run on the new fit.
    learning.tick();
    campaigns.tick(graph);
    jobs.expire();
    outcomes.expire();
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
    } else if (action instanceof Action.ComputeOutcome compute) {
      requestOutcome(compute);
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

  private void requestOutcome(Action.ComputeOutcome request) {
    if (!results.campaigns().contains(request.campaign())) {
      throw new RefusedException(
          RefusedException.Reason.NOT_FOUND,
          "there is no result for the campaign " + InputException.quote(request.campaign()));
    }
    outcomes.request(request.campaign(), request.since(), jobs);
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
    graph.close();
  }
}
