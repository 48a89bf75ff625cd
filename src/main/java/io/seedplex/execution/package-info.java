/** Runs the loops of a job on a bounded number of threads, with progress and cancellation. */
@NullMarked
package io.seedplex.execution;

import org.jspecify.annotations.NullMarked;
