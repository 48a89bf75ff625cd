/**
 * The service as the HTTP routes and the command line see it: a local copy of the status topic, and
 * a client that sends requests to the coordinator.
 */
@NullMarked
package io.seedplex.status;

import org.jspecify.annotations.NullMarked;
