/** One attempt at a job, on its own thread, with its calls to the layers' owners. */
@NullMarked
package io.seedplex.stream.coordinator.attempt;

import org.jspecify.annotations.NullMarked;
