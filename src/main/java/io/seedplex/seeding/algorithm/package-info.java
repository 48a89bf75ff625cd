/** The multiplex algorithms ISF, KSN, ES and BSN, which combine runs of the greedy solvers. */
@NullMarked
package io.seedplex.seeding.algorithm;

import org.jspecify.annotations.NullMarked;
