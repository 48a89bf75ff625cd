package io.seedplex.stream.metrics;

import static java.util.Objects.requireNonNull;

import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import io.seedplex.events.Event;
import io.seedplex.kafka.records.Job;
import io.seedplex.model.Keyword;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/**
 * What the processors count. Every label has a fixed set of values, and each series exists from the
 * start. Work that is done again after a failure is counted again.
 */
public final class StreamMeters {
  private final Map<Event.Type, Counter> events = new EnumMap<>(Event.Type.class);
  private final Map<Skip, Counter> skips = new EnumMap<>(Skip.class);
  private final Map<Job.State, Counter> jobs = new EnumMap<>(Job.State.class);
  private final Map<Phase, Timer> phases = new EnumMap<>(Phase.class);
  private final Counter deadLetters;
  private final Counter restarts;

  /** Why a sound event had no effect. */
  public enum Skip implements Keyword {
    NULL,
    LOOP,
    REPEAT,
    ERASED
  }

  /** Where a job's time goes. */
  public enum Phase implements Keyword {
    QUEUE,
    SNAPSHOT,
    SELECT,
    ESTIMATE
  }

  public StreamMeters(MeterRegistry registry) {
    for (Event.Type type : Event.Type.values()) {
      events.put(
          type,
          Counter.builder("seedplex.events")
              .description("Events that passed their checks")
              .tag("type", type.word())
              .register(registry));
    }
    for (Skip skip : Skip.values()) {
      skips.put(
          skip,
          Counter.builder("seedplex.events.skipped")
              .description("Events that had no effect")
              .tag("reason", skip.word())
              .register(registry));
    }
    for (Job.State state : List.of(Job.State.DONE, Job.State.FAILED, Job.State.CANCELLED)) {
      jobs.put(
          state,
          Counter.builder("seedplex.jobs")
              .description("Jobs that have ended")
              .tag("state", state.word())
              .register(registry));
    }
    for (Phase phase : Phase.values()) {
      phases.put(
          phase,
          Timer.builder("seedplex.job.phase")
              .description("Time that jobs took, by phase")
              .tag("phase", phase.word())
              .register(registry));
    }
    deadLetters =
        Counter.builder("seedplex.dead.letters")
            .description("Events and commands that were refused")
            .register(registry);
    restarts =
        Counter.builder("seedplex.job.restarts")
            .description("Jobs that were taken up again")
            .register(registry);
  }

  public void count(Event.Type type) {
    requireNonNull(events.get(type)).increment();
  }

  public void count(Skip skip) {
    requireNonNull(skips.get(skip)).increment();
  }

  public void count(Job.State end) {
    requireNonNull(jobs.get(end)).increment();
  }

  public void countDeadLetter() {
    deadLetters.increment();
  }

  public void countRestart() {
    restarts.increment();
  }

  public void time(Phase phase, long millis) {
    requireNonNull(phases.get(phase)).record(millis, TimeUnit.MILLISECONDS);
  }
}
