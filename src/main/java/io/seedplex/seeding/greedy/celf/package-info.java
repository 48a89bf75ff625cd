/** Greedy selection by forward simulation (CELF++), which works for every diffusion model. */
@NullMarked
package io.seedplex.seeding.greedy.celf;

import org.jspecify.annotations.NullMarked;
