/**
 * What the processors need from Kafka Streams: typed topics, the forwarding of records, and a
 * timer.
 */
@NullMarked
package io.seedplex.stream.processor;

import org.jspecify.annotations.NullMarked;
