package io.seedplex.kafka.records;

import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * The job that works out a campaign's {@link Outcome}, as it is stored and put on the status topic
 * for the routes that wait for it. A campaign has at most one.
 *
 * @param since the time from which adoptions count, if the request gave one
 * @param outcome null unless the job is done
 */
public record OutcomeStatus(Job job, @Nullable Instant since, @Nullable Outcome outcome) {}
