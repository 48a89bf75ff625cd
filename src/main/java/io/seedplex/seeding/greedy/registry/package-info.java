/** Finds the solver that a command names. */
@NullMarked
package io.seedplex.seeding.greedy.registry;

import org.jspecify.annotations.NullMarked;
