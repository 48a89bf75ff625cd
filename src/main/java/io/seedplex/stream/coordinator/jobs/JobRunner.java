package io.seedplex.stream.coordinator.jobs;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.seedplex.kafka.message.ChunkedMessage;
import io.seedplex.kafka.message.Message;
import io.seedplex.kafka.records.Job;
import io.seedplex.kafka.records.LayerStatus;
import io.seedplex.model.Command;
import io.seedplex.model.InputException;
import io.seedplex.model.Result;
import io.seedplex.model.TimeSpan;
import io.seedplex.settings.Keys;
import io.seedplex.stream.coordinator.attempt.AttemptOutcome;
import io.seedplex.stream.coordinator.attempt.JobAttempt;
import io.seedplex.stream.coordinator.attempt.LayerCache;
import io.seedplex.stream.coordinator.attempt.SnapshotPoint;
import io.seedplex.stream.coordinator.catchup.InputBarrier;
import io.seedplex.stream.coordinator.context.CoordinatorContext;
import io.seedplex.stream.coordinator.graph.GraphState;
import io.seedplex.stream.metrics.StreamMeters;
import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/**
 * Runs the first job of the queue, as one {@link JobAttempt} after another until one ends it. A
 * result and its job's last state are written in one transaction, so there is exactly one of each.
 */
public final class JobRunner implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(JobRunner.class);
  private static final int MAX_CRASHES = 5;

  private final CoordinatorContext context;
  private final GraphState graph;
  private final JobQueue jobs;
  private final ResultStore results;
  private final CampaignScheduler campaigns;
  private final InputBarrier barrier;
  private final LayerCache cache;
  private @Nullable JobAttempt attempt;
  private Job.@Nullable Stage publishedStage;

  /** False until what the previous coordinator left has been dealt with. */
  private boolean recovered;

  public JobRunner(
      CoordinatorContext context,
      GraphState graph,
      JobQueue jobs,
      ResultStore results,
      CampaignScheduler campaigns,
      InputBarrier barrier) {
    this.context = context;
    this.graph = graph;
    this.jobs = jobs;
    this.results = results;
    this.campaigns = campaigns;
    this.barrier = barrier;
    cache = new LayerCache(context.instance().heap());
  }

  /** Brings the attempt in line with the queue, and gives it what it is waiting for. */
  public void advance() {
    JobQueue.Entry first = jobs.first();
    if (!recovered) {
      recovered = true;
      if (first != null && first.job().state() == Job.State.RUNNING) {
        restart(first, "the coordinator has changed", true);
      }
    }
    if (attempt != null && (first == null || !first.job().id().equals(attempt.command().id()))) {
      discardAttempt(); // It was cancelled.
    }
    if (attempt != null && first != null) {
      serveAttempt(attempt, first);
    }
    while (attempt == null && jobs.first() != null) {
      startAttempt(requireNonNull(jobs.first()));
    }
  }

  public void onReply(Message.Reply reply, byte[] payload) {
    JobQueue.Entry first = jobs.first();
    if (attempt == null || first == null || !reply.attempt().equals(attempt.id())) {
      return;
    }
    if (reply instanceof Message.WorkFailed failed) {
      end(first, Job.State.FAILED, failed.cause());
    } else if (reply instanceof Message.SnapshotLost lost) {
      restart(
          first,
          "the layer " + InputException.quote(lost.layer()) + " has a new owner",
          lost.crashed());
    } else if (!attempt.calls().deliver(reply, payload)) {
      restart(first, "a layer was opened twice, so its first owner is gone", true);
    }
  }

  public void tick() {
    advance();
    cache.keepOnly(graph.layers()::exists);
    JobQueue.Entry first = jobs.first();
    if (attempt == null || first == null) {
      return;
    }
    Job.Stage stage = attempt.stage();
    Duration limit = context.setting(Keys.TIME_LIMIT);
    if (requireNonNull(first.job().startedAt()).plus(limit).isBefore(context.now())) {
      end(
          first,
          Job.State.FAILED,
          serviceFault(
              "the time limit of "
                  + new TimeSpan(limit.toMillis())
                  + " ("
                  + Keys.TIME_LIMIT.key()
                  + ") passed while "
                  + stage.phase()));
    } else if (!stage.equals(publishedStage)) {
      publishedStage = stage;
      jobs.publishProgress(first, stage);
    }
  }

  private void startAttempt(JobQueue.Entry waiting) {
    if (waiting.crashes() >= MAX_CRASHES) {
      jobs.finish(
          waiting,
          Job.State.FAILED,
          serviceFault(
              "an instance died "
                  + MAX_CRASHES
                  + " times while working on this job, so it is not tried again; look for an out-of-memory kill"),
          0);
      return;
    }
    Job job = waiting.job().state() == Job.State.QUEUED ? jobs.start(waiting).job() : waiting.job();
    publishedStage = null;
    attempt =
        new JobAttempt(job.kind(), jobs.command(job.id()), context.instance(), barrier, cache);
    context.instance().attempts().execute(attempt);
  }

  private void serveAttempt(JobAttempt current, JobQueue.Entry entry) {
    AttemptOutcome outcome = current.outcome();
    if (outcome != null) {
      conclude(current, entry, outcome);
    } else if (current.awaitsSnapshotPoint()) {
      current.snapshotPoint(fixSnapshotPoint(current, entry));
    }
  }

  /** Fixes the snapshot: this place in the log, and a marker behind each layer's changes so far. */
  private SnapshotPoint fixSnapshotPoint(JobAttempt current, JobQueue.Entry entry) {
    Command command = current.command();
    boolean export = entry.job().kind() == Job.Kind.EXPORT;
    Instant asOf = requireNonNullElse(command.asOf(), context.now());
    Map<LayerStatus, Message.OpenSnapshot> markers = new LinkedHashMap<>();
    for (LayerStatus layer : graph.layers().all()) {
      String name = layer.definition().layer();
      // An export is a copy of the store, so nothing in it has expired yet.
      Message.OpenSnapshot request =
          new Message.OpenSnapshot(
              current.id(),
              command.id(),
              name,
              command.overridesFor(name),
              export ? Instant.EPOCH : asOf);
      markers.put(layer, request);
      context.forwarder().toOwner(layer.partition(), new ChunkedMessage(request));
    }
    context.forwarder().requestCommit();
    CampaignScheduler.ResultInputs inputs =
        entry.scheduled() ? campaigns.reusableInputs(command.campaign(), graph) : null;
    return new SnapshotPoint(
        markers,
        graph.identities().current(),
        export ? graph.erased().all() : List.of(),
        graph.erased().count(),
        results.latest(command.campaign()),
        graph.offsets().offsets(),
        graph.offsets().generation(),
        inputs == null ? null : inputs.fingerprint());
  }

  private void conclude(JobAttempt current, JobQueue.Entry entry, AttemptOutcome outcome) {
    Command command = current.command();
    if (outcome instanceof AttemptOutcome.Failure failure) {
      end(entry, Job.State.FAILED, failure.cause());
    } else if (outcome instanceof AttemptOutcome.Unchanged unchanged) {
      campaigns.confirmUpToDate(
          command,
          unchanged.point().generation(),
          requireNonNull(unchanged.point().unchangedFingerprint()));
      end(
          entry,
          Job.State.CANCELLED,
          new Job.Cause("the graph is the same as for the campaign's latest result", null));
    } else if (outcome instanceof AttemptOutcome.Solved solved) {
      publish(command, entry, solved);
    } else {
      end(entry, Job.State.DONE, null);
    }
  }

  private void publish(Command command, JobQueue.Entry entry, AttemptOutcome.Solved solved) {
    if (graph.erased().count() != solved.point().erasureCount()
        && solved.result().seeds().stream()
            .flatMap(seed -> seed.accounts().stream())
            .anyMatch(graph.erased()::isErased)) {
      restart(entry, "one of its seeds has been erased", false);
      return;
    }
    boolean published = entry.job().kind() == Job.Kind.RECOMPUTE && !command.dryRun();
    results.add(entry.job(), solved.json(), published);
    if (entry.scheduled()) {
      campaigns.confirmUpToDate(
          command, solved.point().generation(), solved.result().snapshot().fingerprint());
    } else if (published) {
      campaigns.invalidate(command.campaign());
    }
    discardAttempt();
    jobs.finish(entry, Job.State.DONE, null, solved.json().length);
    Result.Timings timings = solved.result().timings();
    StreamMeters meters = context.instance().meters();
    meters.time(StreamMeters.Phase.SNAPSHOT, timings.snapshotMs());
    meters.time(StreamMeters.Phase.SELECT, timings.selectMs());
    meters.time(StreamMeters.Phase.ESTIMATE, timings.solveMs() - timings.selectMs());
  }

  private void end(JobQueue.Entry entry, Job.State state, Job.@Nullable Cause cause) {
    discardAttempt();
    jobs.finish(entry, state, cause, 0);
  }

  private static Job.Cause serviceFault(String error) {
    return new Job.Cause(error, Job.Fault.SERVICE);
  }

  private void restart(JobQueue.Entry entry, String reason, boolean crashed) {
    MDC.put("job", entry.job().id());
    LOG.info("Taking the job up again: {}", reason);
    MDC.remove("job");
    discardAttempt();
    context.instance().meters().countRestart();
    jobs.addCrashes(entry.job().id(), crashed ? 1 : 0);
  }

  private void discardAttempt() {
    if (attempt != null) {
      attempt.cancel();
      attempt = null;
    }
    graph.layers().closeAllSnapshots();
  }

  @Override
  public void close() {
    if (attempt != null) {
      attempt.cancel();
      context.instance().sender().toCoordinator(new Message.JobHandedOver(attempt.command().id()));
    }
    cache.close();
  }
}
