/** Chooses among the greedy solvers, from what a command asks for and what the layers allow. */
@NullMarked
package io.seedplex.seeding.greedy.choice;

import org.jspecify.annotations.NullMarked;
