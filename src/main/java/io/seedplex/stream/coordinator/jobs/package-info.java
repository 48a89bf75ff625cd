/** Queues, schedules and runs jobs, and keeps their results. */
@NullMarked
package io.seedplex.stream.coordinator.jobs;

import org.jspecify.annotations.NullMarked;
