/**
 * Samples and solves layers that stay on the instances that own them. Each kind of request has two
 * halves here: one that the leader of the job runs, and one that runs beside the layer. A layer
 * knows a person by the number of their first account in it.
 */
@NullMarked
package io.seedplex.seeding.distributed;

import org.jspecify.annotations.NullMarked;
