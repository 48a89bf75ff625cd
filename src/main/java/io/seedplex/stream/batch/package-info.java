/**
 * The binary batches in which events travel from intake to the coordinator and the layer owners.
 */
@NullMarked
package io.seedplex.stream.batch;

import org.jspecify.annotations.NullMarked;
