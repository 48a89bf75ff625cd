package io.seedplex.stream.coordinator.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.dynatrace.hash4j.hashing.Hashing;
import com.fasterxml.jackson.annotation.JsonProperty;
import io.seedplex.events.Json;
import io.seedplex.kafka.Topic;
import io.seedplex.kafka.records.Job;
import io.seedplex.kafka.records.RefusedException;
import io.seedplex.kafka.records.StatusKey;
import io.seedplex.model.Command;
import io.seedplex.model.InputException;
import io.seedplex.settings.Keys;
import io.seedplex.stream.coordinator.context.CoordinatorContext;
import io.seedplex.stream.coordinator.graph.ErasedIds;
import io.seedplex.stream.metrics.StreamMeters;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;

/**
 * The queue of jobs, and the finished ones that are retained. Jobs run in the order of their
 * commands.
 */
public final class JobQueue {
  private static final Logger LOG = LoggerFactory.getLogger(JobQueue.class);
  private static final String ENTRY = CoordinatorContext.key(StatusKey.Kind.JOB, "");
  private static final String COMMAND = "command/";

  /** Every instance holds the retained results in memory, so their sum is bounded too. */
  private static final long RETAINED_BYTES = 24 << 20;

  private final CoordinatorContext context;
  private final ResultStore results;
  private final ErasedIds erased;
  private final Map<String, Entry> byId = new HashMap<>();
  private final NavigableMap<Long, Entry> unfinished = new TreeMap<>();
  private final NavigableMap<Long, Entry> finished = new TreeMap<>();
  private long nextNumber;

  /**
   * A job, with what only the coordinator needs.
   *
   * @param digest of the command, which itself is kept only until the job ends
   * @param crashes how often an instance has died while working on it
   */
  record Entry(
      Job job,
      long number,
      long digest,
      boolean scheduled,
      @JsonProperty("deaths") int crashes,
      int resultBytes) {
    Entry with(Job changed) {
      return new Entry(changed, number, digest, scheduled, crashes, resultBytes);
    }
  }

  public JobQueue(CoordinatorContext context, ResultStore results, ErasedIds erased) {
    this.context = context;
    this.results = results;
    this.erased = erased;
    context.store().forEach(ENTRY, (id, json) -> index(Json.read(json, Entry.class)));
  }

  static long digest(Job.Kind kind, Command command) {
    return Hashing.xxh3_64()
        .hashStream()
        .putString(kind.name())
        .putByteArray(Json.write(command))
        .getAsLong();
  }

  /** The job that is running, or is next to. */
  @Nullable Entry first() {
    return unfinished.isEmpty() ? null : unfinished.firstEntry().getValue();
  }

  Command command(String id) {
    return requireNonNull(context.store().json(COMMAND + id, Command.class), id);
  }

  boolean hasRoom() {
    return unfinished.size() <= context.setting(Keys.QUEUE_SIZE); // The first is running.
  }

  boolean hasScheduled(String campaign) {
    return unfinished.values().stream()
        .anyMatch(entry -> entry.scheduled && entry.job.campaign().equals(campaign));
  }

  /** Queues a job, unless the same command has one that has not failed. */
  public void submit(Job.Kind kind, Command command, boolean scheduled) {
    long digest = digest(kind, command);
    Entry earlier = byId.get(command.id());
    if (earlier != null && earlier.digest != digest) {
      throw new RefusedException(
          RefusedException.Reason.CONFLICT,
          "the id "
              + InputException.quote(command.id())
              + " belongs to a job with another command");
    }
    if (earlier != null && earlier.job.state() != Job.State.FAILED) {
      return;
    }
    if (!hasRoom()) {
      throw new RefusedException(
          RefusedException.Reason.QUEUE_FULL,
          "the queue is at its limit of "
              + context.setting(Keys.QUEUE_SIZE)
              + " jobs ("
              + Keys.QUEUE_SIZE.key()
              + "); send the command again later");
    }
    context.store().putJson(COMMAND + command.id(), command);
    saveAndPublish(
        new Entry(
            new Job(
                command.id(),
                command.campaign(),
                kind,
                Job.State.QUEUED,
                null,
                null,
                null,
                context.now(),
                null,
                null),
            nextNumber,
            digest,
            scheduled,
            0,
            0));
  }

  Entry start(Entry entry) {
    context
        .instance()
        .meters()
        .time(
            StreamMeters.Phase.QUEUE,
            Duration.between(entry.job.createdAt(), context.now()).toMillis());
    return saveAndPublish(entry.with(entry.job.started(context.now())));
  }

  /** Progress goes to the status alone: it is no state, and need not outlast this coordinator. */
  void publishProgress(Entry entry, Job.Stage stage) {
    context
        .forwarder()
        .status(StatusKey.Kind.JOB, entry.job.id(), Json.write(entry.job.withProgress(stage)));
  }

  public void addCrashes(String id, int more) {
    Entry entry = byId.get(id);
    if (entry != null && entry.job.state() == Job.State.RUNNING) {
      save(
          new Entry(
              entry.job, entry.number, entry.digest, entry.scheduled, entry.crashes + more, 0));
    }
  }

  void finish(Entry entry, Job.State state, Job.@Nullable Cause cause, int resultBytes) {
    Job job =
        entry.job.finished(
            state,
            cause == null ? null : new Job.Cause(redacted(cause.error()), cause.fault()),
            context.now());
    saveAndPublish(
        new Entry(job, entry.number, entry.digest, entry.scheduled, entry.crashes, resultBytes));
    context.store().remove(COMMAND + job.id());
    context.instance().meters().count(state);
  }

  public void cancel(String id, @Nullable String reason) {
    Entry entry = byId.get(id);
    if (entry == null) {
      throw new RefusedException(
          RefusedException.Reason.NOT_FOUND, "there is no job " + InputException.quote(id));
    }
    if (!entry.job.state().isFinished()) {
      finish(entry, Job.State.CANCELLED, reason == null ? null : new Job.Cause(reason, null), 0);
    } else if (entry.job.state() != Job.State.CANCELLED) {
      throw new RefusedException(
          RefusedException.Reason.CONFLICT,
          "the job "
              + InputException.quote(id)
              + " has already ended as "
              + entry.job.state().word());
    }
  }

  /** Says whether the campaign had jobs in progress. */
  public boolean cancelAllOf(String campaign) {
    List<Job> jobs =
        unfinished.values().stream()
            .map(Entry::job)
            .filter(job -> job.kind() == Job.Kind.RECOMPUTE && job.campaign().equals(campaign))
            .toList();
    jobs.forEach(job -> cancel(job.id(), "its campaign was deleted"));
    return !jobs.isEmpty();
  }

  /**
   * Forgets the oldest finished jobs while there are too many, or they are too large or too old.
   */
  public void expire() {
    Instant oldest = context.now().minus(context.setting(Keys.RETENTION));
    int most = context.setting(Keys.RETAINED_JOBS);
    long bytes = finished.values().stream().mapToLong(Entry::resultBytes).sum();
    while (!finished.isEmpty()) {
      Entry entry = finished.firstEntry().getValue();
      if (finished.size() <= most
          && bytes <= RETAINED_BYTES
          && !requireNonNull(entry.job.finishedAt()).isBefore(oldest)) {
        return;
      }
      String id = entry.job.id();
      bytes -= entry.resultBytes;
      finished.remove(entry.number);
      byId.remove(id);
      context.removeStatus(StatusKey.Kind.JOB, id);
      results.deleteOfJob(id);
      context.forwarder().send(Topic.JOBS, id.getBytes(UTF_8), null);
    }
  }

  public void redact() {
    for (Entry entry : List.copyOf(finished.values())) {
      Job job = entry.job;
      if (job.error() != null && !redacted(job.error()).equals(job.error())) {
        saveAndPublish(
            entry.with(
                job.finished(
                    job.state(),
                    new Job.Cause(redacted(job.error()), job.fault()),
                    requireNonNull(job.finishedAt()))));
      }
    }
  }

  private String redacted(String error) {
    return erased.isEmpty() ? error : new Redactor(erased::isErased).of(error);
  }

  private Entry saveAndPublish(Entry entry) {
    save(entry);
    Job job = entry.job;
    byte[] json = Json.write(job);
    context.forwarder().status(StatusKey.Kind.JOB, job.id(), json);
    context.forwarder().publish(Topic.JOBS, job.id(), "job", json);
    context.forwarder().requestCommit();
    MDC.put("job", job.id());
    // The error may name an account, and a log cannot be erased.
    String what =
        job.kind() == Job.Kind.RECOMPUTE
            ? "campaign " + InputException.quote(job.campaign())
            : job.kind().word();
    LOG.info("{}: {}", what, job.state().word());
    MDC.remove("job");
    return entry;
  }

  private void save(Entry entry) {
    index(entry);
    context.store().putJson(ENTRY + entry.job.id(), entry);
  }

  private void index(Entry entry) {
    Entry old = byId.put(entry.job.id(), entry);
    if (old != null) {
      unfinished.remove(old.number);
      finished.remove(old.number);
    }
    (entry.job.state().isFinished() ? finished : unfinished).put(entry.number, entry);
    nextNumber = Math.max(nextNumber, entry.number + 1);
  }
}
