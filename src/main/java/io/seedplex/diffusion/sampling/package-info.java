/**
 * The {@code Sampler} through which solvers see a multiplex, and its implementation for layers in
 * one process.
 */
@NullMarked
package io.seedplex.diffusion.sampling;

import org.jspecify.annotations.NullMarked;
