/** The layout of edge tables in the state stores, and the upkeep of their copies in memory. */
@NullMarked
package io.seedplex.stream.store;

import org.jspecify.annotations.NullMarked;
