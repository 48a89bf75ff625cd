/**
 * Samples and solves layers that stay on the instances that own them. Each kind of request has two
 * sides here: one that the job's coordinator runs, and one that runs on the layer's owner. In
 * requests and responses, a person is known by the number of their first account in the layer.
 */
@NullMarked
package io.seedplex.seeding.distributed;

import org.jspecify.annotations.NullMarked;
