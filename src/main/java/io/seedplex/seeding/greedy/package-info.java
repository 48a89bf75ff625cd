/** What every greedy solver takes and returns. The solvers are in the packages below this one. */
@NullMarked
package io.seedplex.seeding.greedy;

import org.jspecify.annotations.NullMarked;
