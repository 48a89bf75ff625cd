/** Chooses seeds and estimates their reach. Start reading at {@link io.seedplex.seeding.Engine}. */
@NullMarked
package io.seedplex.seeding;

import org.jspecify.annotations.NullMarked;
