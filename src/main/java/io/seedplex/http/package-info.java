/**
 * The HTTP routes and the console's files. A route keeps no state of its own: it reads this
 * instance's copy of the cluster's status, or sends something to Kafka.
 */
@NullMarked
package io.seedplex.http;

import org.jspecify.annotations.NullMarked;
