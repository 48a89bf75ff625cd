/** The messages that instances send each other on the internal topics, and their encoding. */
@NullMarked
package io.seedplex.kafka.message;

import org.jspecify.annotations.NullMarked;
