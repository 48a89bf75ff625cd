/**
 * The constants that trade the solver's time and memory against the quality of its results, each
 * with what it trades. They are compile-time constants, not settings. Unless a comment says
 * otherwise, changing one can change the seeds or the figures that a command gives.
 *
 * <p>A comment gives the evidence for a value where there is any. Every other value was chosen by
 * judgement, and no measurement of alternatives is recorded. docs/performance.md measures the
 * quality and speed that the values give together.
 */
@NullMarked
package io.seedplex.tuning;

import org.jspecify.annotations.NullMarked;
