/**
 * The first stage of the topology, which validates input records and batches their events for the
 * coordinator.
 */
@NullMarked
package io.seedplex.stream.intake;

import org.jspecify.annotations.NullMarked;
