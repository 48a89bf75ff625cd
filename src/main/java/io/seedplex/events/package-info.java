/**
 * The JSON that users send (events, layer definitions, commands and campaigns) and the parsers that
 * validate it. Everything here is immutable or used by one thread at a time, and nothing knows
 * Kafka.
 */
@NullMarked
package io.seedplex.events;

import org.jspecify.annotations.NullMarked;
