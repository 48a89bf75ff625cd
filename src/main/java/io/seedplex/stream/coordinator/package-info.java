/**
 * The middle stage of the topology. Its one task applies all events in one order, stores everything
 * but the layers' edges, and runs the jobs.
 */
@NullMarked
package io.seedplex.stream.coordinator;

import org.jspecify.annotations.NullMarked;
