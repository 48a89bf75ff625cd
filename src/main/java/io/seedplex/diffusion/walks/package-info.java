/**
 * Counts the expected number of walks along live arcs (those that carry a cascade), which bounds
 * each person's reach from above.
 */
@NullMarked
package io.seedplex.diffusion.walks;

import org.jspecify.annotations.NullMarked;
