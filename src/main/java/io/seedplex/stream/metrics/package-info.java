/** The counters and timers that the processors update. */
@NullMarked
package io.seedplex.stream.metrics;

import org.jspecify.annotations.NullMarked;
