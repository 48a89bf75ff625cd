/** Draws random numbers and live arcs. Every draw is a function of a key, never of a thread. */
@NullMarked
package io.seedplex.diffusion.random;

import org.jspecify.annotations.NullMarked;
