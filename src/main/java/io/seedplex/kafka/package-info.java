/**
 * The service's use of a Kafka cluster outside the topology: its topics, its clients and the
 * sending of events.
 */
@NullMarked
package io.seedplex.kafka;

import org.jspecify.annotations.NullMarked;
