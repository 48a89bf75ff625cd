/**
 * The multiplex in primitive arrays: each layer's edges, the links and attributes of ids, and the
 * people that the ids form. Files and Kafka fill the same types, and the way in which they are
 * numbered does not depend on the order in which the data arrived. No seeding algorithm is here.
 */
@NullMarked
package io.seedplex.graph;

import org.jspecify.annotations.NullMarked;
