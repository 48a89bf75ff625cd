/**
 * The last stage of the topology, which stores the layers' edges and does a job's work inside each
 * layer.
 */
@NullMarked
package io.seedplex.stream.owner;

import org.jspecify.annotations.NullMarked;
