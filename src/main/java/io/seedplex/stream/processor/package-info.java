/** What every processor needs of Kafka Streams: forwarding records, and a timer. */
@NullMarked
package io.seedplex.stream.processor;

import org.jspecify.annotations.NullMarked;
