/**
 * Turns a layer's stored edges into the arcs that samplers follow, and indexes accounts by person.
 */
@NullMarked
package io.seedplex.diffusion.arcs;

import org.jspecify.annotations.NullMarked;
