/**
 * Waits until the coordinator has applied all input that was committed before a job or a request.
 */
@NullMarked
package io.seedplex.stream.coordinator.catchup;

import org.jspecify.annotations.NullMarked;
