package io.seedplex.stream.coordinator.jobs;

import io.seedplex.events.CommandRequest;
import io.seedplex.events.Schedule;
import io.seedplex.kafka.records.Job;
import io.seedplex.model.Command;
import io.seedplex.settings.Keys;
import io.seedplex.stream.coordinator.attempt.SnapshotPoint;
import io.seedplex.stream.coordinator.context.CoordinatorContext;
import io.seedplex.stream.coordinator.graph.GraphState;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The scheduler of learning, which follows {@code seedplex.learn.schedule}. It queues a job when
 * one is due, unless no event has come since the current fit's snapshot. It runs on the
 * coordinator's stream thread, so learning is scheduled once for the whole cluster.
 */
public final class LearningScheduler {
  private static final String NEXT_RUN = "learning/next-run";
  private static final String INPUTS = "learning/inputs";

  private final CoordinatorContext context;
  private final GraphState graph;
  private final JobQueue jobs;
  private final String scheduleText;
  private final @Nullable Schedule schedule;
  private @Nullable NextRun next;

  /** When learning is next due. It is stored with its schedule, whose setting may change. */
  record NextRun(String schedule, Instant at) {}

  /**
   * The {@link SnapshotPoint.Versions} from which the latest fit was learned, as they are stored.
   */
  record FitInputs(long generation, long adoptions) {}

  public LearningScheduler(CoordinatorContext context, GraphState graph, JobQueue jobs) {
    this.context = context;
    this.graph = graph;
    this.jobs = jobs;
    scheduleText = context.setting(Keys.LEARN_SCHEDULE);
    schedule = scheduleText.isEmpty() ? null : Schedule.parse(scheduleText, null);
    next = context.store().json(NEXT_RUN, NextRun.class);
  }

  /** A run that finds the queue full, or no adoption ever sent, stays due. */
  public void tick() {
    if (schedule == null) {
      return;
    }
    Instant now = context.now();
    NextRun due =
        next == null || !next.schedule.equals(scheduleText)
            ? scheduleFor(schedule.firstRun(now))
            : next;
    if (due.at.isAfter(now) || graph.adoptions().received() == 0 || !jobs.hasRoom()) {
      return;
    }
    FitInputs inputs = new FitInputs(graph.offsets().generation(), graph.adoptions().received());
    if (!jobs.hasUnfinished(Job.Kind.LEARN)
        && !inputs.equals(context.store().json(INPUTS, FitInputs.class))) {
      Command command = Command.defaults("scheduled-" + UUID.randomUUID());
      jobs.submit(Job.Kind.LEARN, CommandRequest.of(command), false);
    }
    scheduleFor(schedule.nextRun(due.at, now));
  }

  /** Records that the current fit was learned from a snapshot with these versions. */
  void confirmLearned(SnapshotPoint.Versions versions) {
    context.store().putJson(INPUTS, new FitInputs(versions.generation(), versions.adoptions()));
  }

  private NextRun scheduleFor(Instant at) {
    next = new NextRun(scheduleText, at);
    context.store().putJson(NEXT_RUN, next);
    return next;
  }
}
