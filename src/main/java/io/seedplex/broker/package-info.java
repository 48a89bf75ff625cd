/** The embedded broker: a real Kafka broker in this process, so that none has to be installed. */
@NullMarked
package io.seedplex.broker;

import org.jspecify.annotations.NullMarked;
