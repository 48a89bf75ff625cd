/** Prepares a job: finds its layers and people, and turns its command into constraints. */
@NullMarked
package io.seedplex.seeding.job;

import org.jspecify.annotations.NullMarked;
