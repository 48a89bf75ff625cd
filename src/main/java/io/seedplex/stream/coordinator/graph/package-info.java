/**
 * Applies events: keeps the layer definitions, links, attributes and erasures, and sends edges on
 * to their owners.
 */
@NullMarked
package io.seedplex.stream.coordinator.graph;

import org.jspecify.annotations.NullMarked;
