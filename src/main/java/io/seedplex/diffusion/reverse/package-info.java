/** Draws reverse-reachable (RR) sets in one process. */
@NullMarked
package io.seedplex.diffusion.reverse;

import org.jspecify.annotations.NullMarked;
