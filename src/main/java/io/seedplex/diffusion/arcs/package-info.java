/** Turns a layer's stored edges into arcs with strengths, and indexes accounts by person. */
@NullMarked
package io.seedplex.diffusion.arcs;

import org.jspecify.annotations.NullMarked;
