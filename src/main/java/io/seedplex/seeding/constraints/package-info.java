/** Says who may be seeded, and builds lists of seeds that keep to those limits. */
@NullMarked
package io.seedplex.seeding.constraints;

import org.jspecify.annotations.NullMarked;
