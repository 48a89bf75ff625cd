/** The store, the topics and the settings, as every part of the coordinator uses them. */
@NullMarked
package io.seedplex.stream.coordinator.context;

import org.jspecify.annotations.NullMarked;
