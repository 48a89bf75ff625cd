/**
 * The last stage of the topology, which stores the layers' edges and does the steps of a job that
 * need one layer's edges.
 */
@NullMarked
package io.seedplex.stream.owner;

import org.jspecify.annotations.NullMarked;
