/** Assembles one instance of the service from its settings, and starts and stops it. */
@NullMarked
package io.seedplex.service;

import org.jspecify.annotations.NullMarked;
