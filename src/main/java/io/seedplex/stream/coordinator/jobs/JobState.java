package io.seedplex.stream.coordinator.jobs;

import io.seedplex.stream.coordinator.context.CoordinatorContext;
import io.seedplex.stream.coordinator.graph.ErasedIds;
import io.seedplex.stream.coordinator.graph.GraphState;

/** The parts of the coordinator's state that queue jobs and keep what they produce. */
public record JobState(
    JobQueue queue,
    ResultStore results,
    OutcomeStore outcomes,
    RunStore runs,
    CampaignScheduler scheduler,
    CampaignCommands commands,
    LearningScheduler learning) {

  /** Reads every part from the coordinator's store, and has each take part in erasure. */
  public static JobState load(CoordinatorContext context, GraphState graph) {
    ErasedIds erased = graph.erased();
    ResultStore results = new ResultStore(context, erased);
    OutcomeStore outcomes = new OutcomeStore(context, erased);
    RunStore runs = new RunStore(context, erased);
    JobQueue queue = new JobQueue(context, results, outcomes, runs, erased);
    CampaignScheduler scheduler = new CampaignScheduler(context, queue, results, runs, erased);
    CampaignCommands commands = new CampaignCommands(context, scheduler, results, erased);
    erased.onRedaction(results::redact);
    erased.onRedaction(outcomes::redact);
    erased.onRedaction(runs::redact);
    erased.onRedaction(queue::redact);
    erased.onRedaction(scheduler::redact);
    erased.onRedaction(commands::redact);
    return new JobState(
        queue,
        results,
        outcomes,
        runs,
        scheduler,
        commands,
        new LearningScheduler(context, graph, queue));
  }
}
