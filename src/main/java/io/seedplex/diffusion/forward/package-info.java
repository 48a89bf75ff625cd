/** Simulates cascades forward from their seeds in one process. */
@NullMarked
package io.seedplex.diffusion.forward;

import org.jspecify.annotations.NullMarked;
