/** The meters of the processors and of Kafka Streams itself. */
@NullMarked
package io.seedplex.stream.metrics;

import org.jspecify.annotations.NullMarked;
