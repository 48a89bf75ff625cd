/** Evaluates the final seeds, and builds the parts of a job's result. */
@NullMarked
package io.seedplex.seeding.result;

import org.jspecify.annotations.NullMarked;
