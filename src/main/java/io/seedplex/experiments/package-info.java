/**
 * Generates synthetic multiplexes, compares the seeding algorithms, and reruns the experiments of
 * Kuhnle et al.
 */
@NullMarked
package io.seedplex.experiments;

import org.jspecify.annotations.NullMarked;
