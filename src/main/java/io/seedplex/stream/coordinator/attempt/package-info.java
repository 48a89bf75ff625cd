/** One attempt at a job, which runs on a thread of its own, and its calls to the layers' owners. */
@NullMarked
package io.seedplex.stream.coordinator.attempt;

import org.jspecify.annotations.NullMarked;
