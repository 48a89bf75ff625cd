/**
 * Learns the strengths of arcs from a log of adoptions, and credits seeds with the adoptions that
 * followed theirs. These classes run on the instance that runs the job, and need the log but no
 * edges. {@link io.seedplex.learning.Learner} is the entry point.
 */
@NullMarked
package io.seedplex.learning;

import org.jspecify.annotations.NullMarked;
