/** The values on the status, jobs and dead-letter topics, and the format version. */
@NullMarked
package io.seedplex.kafka.records;

import org.jspecify.annotations.NullMarked;
