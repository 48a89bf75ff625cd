package io.seedplex.stream.coordinator;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.seedplex.kafka.wire.Job;
import io.seedplex.kafka.wire.LayerStatus;
import io.seedplex.kafka.wire.Message;
import io.seedplex.kafka.wire.Parcel;
import io.seedplex.model.Command;
import io.seedplex.model.InputException;
import io.seedplex.model.Result;
import io.seedplex.model.Span;
import io.seedplex.settings.Keys;
import io.seedplex.stream.instance.Meters;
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
 * Runs the first job of the queue, as one {@link Attempt} after another until one ends it. A result
 * and its job's last state are written in one transaction, so there is exactly one of each.
 */
final class Runner implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Runner.class);
  private static final int MOST_DEATHS = 5;

  private final Desk desk;
  private final Graph graph;
  private final Jobs jobs;
  private final Results results;
  private final Campaigns campaigns;
  private final Barrier barrier;
  private final LayerCache cache;
  private @Nullable Attempt attempt;
  private Job.@Nullable Stage shown;

  /** False until what the previous coordinator left has been dealt with. */
  private boolean settledIn;

  Runner(Desk desk, Graph graph, Jobs jobs, Results results, Campaigns campaigns, Barrier barrier) {
    this.desk = desk;
    this.graph = graph;
    this.jobs = jobs;
    this.results = results;
    this.campaigns = campaigns;
    this.barrier = barrier;
    cache = new LayerCache(desk.instance().heap());
  }

  /** Brings the attempt in line with the queue, and gives it what it is waiting for. */
  void advance() {
    Jobs.Entry first = jobs.first();
    if (!settledIn) {
      settledIn = true;
      if (first != null && first.job().state() == Job.State.RUNNING) {
        restart(first, "the coordinator has changed", true);
      }
    }
    if (attempt != null && (first == null || !first.job().id().equals(attempt.command().id()))) {
      abandon(); // It was cancelled.
    }
    if (attempt != null && first != null) {
      attend(attempt, first);
    }
    while (attempt == null && jobs.first() != null) {
      begin(requireNonNull(jobs.first()));
    }
  }

  void onReply(Message.Reply reply, byte[] bulk) {
    Jobs.Entry first = jobs.first();
    if (attempt == null || first == null || !reply.attempt().equals(attempt.id())) {
      return;
    }
    if (reply instanceof Message.Failed failed) {
      end(first, Job.State.FAILED, failed.cause());
    } else if (reply instanceof Message.Lost lost) {
      restart(
          first,
          "the layer " + InputException.quote(lost.layer()) + " has a new owner",
          lost.died());
    } else if (!attempt.exchange().deliver(reply, bulk)) {
      restart(first, "a layer was opened twice, so its first owner is gone", true);
    }
  }

  void tick() {
    advance();
    cache.keepOnly(graph.layers()::exists);
    Jobs.Entry first = jobs.first();
    if (attempt == null || first == null) {
      return;
    }
    Job.Stage stage = attempt.stage();
    Duration limit = desk.setting(Keys.TIME_LIMIT);
    if (requireNonNull(first.job().startedAt()).plus(limit).isBefore(desk.now())) {
      end(
          first,
          Job.State.FAILED,
          serviceFault(
              "the time limit of "
                  + new Span(limit.toMillis())
                  + " ("
                  + Keys.TIME_LIMIT.key()
                  + ") passed while "
                  + stage.phase()));
    } else if (!stage.equals(shown)) {
      shown = stage;
      jobs.showProgress(first, stage);
    }
  }

  private void begin(Jobs.Entry waiting) {
    if (waiting.deaths() >= MOST_DEATHS) {
      jobs.finish(
          waiting,
          Job.State.FAILED,
          serviceFault(
              "an instance died "
                  + MOST_DEATHS
                  + " times while working on this job, so it is not tried again; look for an out-of-memory kill"),
          0);
      return;
    }
    Job job = waiting.job().state() == Job.State.QUEUED ? jobs.start(waiting).job() : waiting.job();
    shown = null;
    attempt = new Attempt(job.kind(), jobs.command(job.id()), desk.instance(), barrier, cache);
    desk.instance().attempts().execute(attempt);
  }

  private void attend(Attempt current, Jobs.Entry entry) {
    Outcome outcome = current.outcome();
    if (outcome != null) {
      conclude(current, entry, outcome);
    } else if (current.awaitsCut()) {
      current.cut(cut(current, entry));
    }
  }

  /** Fixes the snapshot: this place in the log, and a marker behind each layer's changes so far. */
  private Cut cut(Attempt current, Jobs.Entry entry) {
    Command command = current.command();
    boolean export = entry.job().kind() == Job.Kind.EXPORT;
    Instant asOf = requireNonNullElse(command.asOf(), desk.now());
    Map<LayerStatus, Message.Open> markers = new LinkedHashMap<>();
    for (LayerStatus layer : graph.layers().all()) {
      String name = layer.definition().layer();
      // An export is a copy of the store, so nothing in it has expired yet.
      Message.Open marker =
          new Message.Open(
              current.id(),
              command.id(),
              name,
              command.overridesFor(name),
              export ? Instant.EPOCH : asOf);
      markers.put(layer, marker);
      desk.outlet().toOwner(layer.partition(), new Parcel(marker));
    }
    desk.outlet().hurry();
    Campaigns.Basis basis = entry.scheduled() ? campaigns.basis(command.campaign(), graph) : null;
    return new Cut(
        markers,
        graph.identities().current(),
        export ? graph.erasures().all() : List.of(),
        graph.erasures().count(),
        results.latest(command.campaign()),
        graph.coverage().offsets(),
        graph.coverage().generation(),
        basis == null ? null : basis.fingerprint());
  }

  private void conclude(Attempt current, Jobs.Entry entry, Outcome outcome) {
    Command command = current.command();
    if (outcome instanceof Outcome.Failure failure) {
      end(entry, Job.State.FAILED, failure.cause());
    } else if (outcome instanceof Outcome.Unchanged unchanged) {
      campaigns.upToDate(
          command,
          unchanged.cut().generation(),
          requireNonNull(unchanged.cut().unchangedFingerprint()));
      end(
          entry,
          Job.State.CANCELLED,
          new Job.Cause("the graph is the same as for the campaign's latest result", null));
    } else if (outcome instanceof Outcome.Found found) {
      publish(command, entry, found);
    } else {
      end(entry, Job.State.DONE, null);
    }
  }

  private void publish(Command command, Jobs.Entry entry, Outcome.Found found) {
    if (graph.erasures().count() != found.cut().erasureCount()
        && found.result().seeds().stream()
            .flatMap(seed -> seed.accounts().stream())
            .anyMatch(graph.erasures()::isErased)) {
      restart(entry, "one of its seeds has been erased", false);
      return;
    }
    boolean published = entry.job().kind() == Job.Kind.RECOMPUTE && !command.dryRun();
    results.add(entry.job(), found.json(), published);
    if (entry.scheduled()) {
      campaigns.upToDate(
          command, found.cut().generation(), found.result().snapshot().fingerprint());
    } else if (published) {
      campaigns.outdated(command.campaign());
    }
    abandon();
    jobs.finish(entry, Job.State.DONE, null, found.json().length);
    Result.Timings timings = found.result().timings();
    Meters meters = desk.instance().meters();
    meters.time(Meters.Phase.SNAPSHOT, timings.snapshotMs());
    meters.time(Meters.Phase.SELECT, timings.selectMs());
    meters.time(Meters.Phase.ESTIMATE, timings.solveMs() - timings.selectMs());
  }

  private void end(Jobs.Entry entry, Job.State state, Job.@Nullable Cause cause) {
    abandon();
    jobs.finish(entry, state, cause, 0);
  }

  private static Job.Cause serviceFault(String error) {
    return new Job.Cause(error, Job.Fault.SERVICE);
  }

  private void restart(Jobs.Entry entry, String reason, boolean died) {
    MDC.put("job", entry.job().id());
    LOG.info("Taking the job up again: {}", reason);
    MDC.remove("job");
    abandon();
    desk.instance().meters().countRestart();
    jobs.countDeaths(entry.job().id(), died ? 1 : 0);
  }

  private void abandon() {
    if (attempt != null) {
      attempt.cancel();
      attempt = null;
    }
    graph.layers().closeAll();
  }

  @Override
  public void close() {
    if (attempt != null) {
      attempt.cancel();
      desk.instance().post().toCoordinator(new Message.HandedOver(attempt.command().id()));
    }
    cache.close();
  }
}
